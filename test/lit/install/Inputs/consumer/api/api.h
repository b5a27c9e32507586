double fold(double &x, double &y);

extern "C" int gap(int a, int b);
extern "C" int gap_flat(int a, int b);
