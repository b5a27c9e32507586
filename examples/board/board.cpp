// Only the move to the left is written. The board is turned for the others.

#include "board.h"

static void turn(Board &board) {
  for (int r = 0; r < 2; r++)
    for (int c = 0; c < 2; c++) {
      const int kept = board.tile[r][c];
      board.tile[r][c] = board.tile[c][3 - r];
      board.tile[c][3 - r] = board.tile[3 - r][3 - c];
      board.tile[3 - r][3 - c] = board.tile[3 - c][r];
      board.tile[3 - c][r] = kept;
    }
}

static void slide_row(int *row, int &score) {
  int used = 0, open = 0;
  for (int k = 0; k < 4; k++) {
    const int tile = row[k];
    if (tile == 0)
      continue;
    row[k] = 0;
    if (tile == open) {
      row[used - 1] = tile + 1;
      score += 2 << tile;
      open = 0;
    } else {
      row[used++] = tile;
      open = tile;
    }
  }
}

int slide(Board &board, Move move) {
  const int turns = move & 3;
  int score = 0;
  for (int t = 0; t < turns; t++)
    turn(board);
  for (int r = 0; r < 4; r++)
    slide_row(board.tile[r], score);
  for (int t = 0; t < (-turns & 3); t++)
    turn(board);
  return score;
}
