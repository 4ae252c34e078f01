/* Lies where only the finder's run path leads. */

void neighbour(void) {}
