#define K 5
