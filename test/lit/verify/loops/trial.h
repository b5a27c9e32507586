// Each test in this folder proves that f and g agree. tools/dev/fuzz/loops.py
// also mutates g, and then runs the file's trial() on both to see if they do.

/// A number from Low to High.
int draw(int Low, int High);
/// Mostly a small whole number, and now and then a fraction or NaN.
double number();
/// Records a value that the caller sees.
void see(double Value);
