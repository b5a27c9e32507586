int printf(const char *, ...);
int f(int);
int main(void) { printf("%d\n", f(0)); }
