/* Dense linear systems, stored by rows. */
#ifndef LU_H
#define LU_H

/* Factors in place with partial pivoting. Returns 0 if the matrix is singular. */
int lu_factor(int n, double *matrix, int *pivots);

/* Replaces the right-hand side by the solution. */
void lu_solve(int n, const double *factors, const int *pivots, double *b);

/* The same for a complex matrix, stored by columns of `width` numbers: all real parts, then all imaginary ones.
 * `weights` scale the rows in the choice of pivots. `b` holds a column of real parts and one of imaginary parts.
 */
int complex_lu_factor(int n, int width, double *matrix, int *pivots, const double *weights);
void complex_lu_solve(int n, int width, const double *factors, const int *pivots, double *b);

#endif
