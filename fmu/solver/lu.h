/* Dense linear systems, stored by rows. */
#ifndef LU_H
#define LU_H

/* Factors in place with partial pivoting. Returns 0 if the matrix is singular. */
int lu_factor(int n, double *matrix, int *pivots);

/* Replaces the right-hand side by the solution. */
void lu_solve(int n, const double *factors, const int *pivots, double *b);

#endif
