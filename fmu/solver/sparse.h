/* The Jacobian of a large system, and the matrices of its implicit steps. The caller lends the memory and the
 * factorization; see engine/sparse_jacobian.py, which mirrors this struct.
 */
#ifndef SPARSE_H
#define SPARSE_H

typedef struct {
    /* The entries of column j are starts[j] to starts[j + 1], and include the diagonal. */
    const int *starts, *rows;
    double *entries;
    /* The states of one group share no row, so that one evaluation gives all their columns. */
    const int *group_starts, *grouped_states;
    /* The matrices are kept in another order: that of each entry, and that of each state. */
    const int *entry_places, *state_places;
    double *real_matrix, *complex_matrix, *real_side, *complex_side, *scales;
    /* Each of these returns 0 on failure. `solve` replaces real_side, and on request complex_side too. */
    int (*factor)(void);
    int (*solve)(int also_complex);
    /* Notes a full column whose entries do not all have a place. `widen` then renews everything above. */
    int (*note_column)(int state, const double *column);
    int (*widen)(void);
    int groups, is_unexplored;
} SparseJacobian;

#endif
