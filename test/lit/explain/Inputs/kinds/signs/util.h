inline void mirror(int &x) { x = -x; }
