static inline float shift(float x) { return x + 100; }
