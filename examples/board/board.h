#ifndef BOARD_BOARD_H
#define BOARD_BOARD_H

// Each tile is the exponent of its value; 0 is an empty place.
struct Board {
  int tile[4][4];
};

// The number of quarter turns that make a move one to the left.
enum Move { move_left, move_up, move_right, move_down };

// Slides all tiles as far as they go. Two equal ones that meet become the next,
// once in a move. Returns the sum of the values that were made.
int slide(Board &board, Move move);

#endif
