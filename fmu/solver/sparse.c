/* Radau's linear algebra for a large system. The matrices are scaled by the sizes of the states, so that the choice
 * of pivots does not depend on their units.
 */
#include "methods.h"

int sparse_factor(Integrator *it, double real_shift, double pair_real, double pair_imaginary) {
    const SparseJacobian *sparse = it->system.sparse;
    for (int state = 0; state < it->system.states; state++) {
        sparse->scales[state] = it->size[state];
        for (int at = sparse->starts[state]; at < sparse->starts[state + 1]; at++) {
            const int row = sparse->rows[at], is_diagonal = row == state;
            const size_t place = (size_t)sparse->entry_places[at];
            const double entry = sparse->entries[at] * it->size[state] * it->weight[row];
            sparse->real_matrix[place] = is_diagonal * real_shift - entry;
            sparse->complex_matrix[2 * place] = is_diagonal * pair_real - entry;
            sparse->complex_matrix[2 * place + 1] = is_diagonal * pair_imaginary;
        }
    }
    return sparse->factor();
}

void sparse_solve(const Integrator *it, double *solution, const double *right_side, double *pair) {
    const SparseJacobian *sparse = it->system.sparse;
    const int states = it->system.states, width = it->width;
    for (int state = 0; state < states; state++) {
        const int place = sparse->state_places[state];
        const double per_scale = 1 / sparse->scales[state];
        sparse->real_side[place] = right_side[state] * per_scale;
        if (!pair) continue;
        sparse->complex_side[2 * place] = pair[state] * per_scale;
        sparse->complex_side[2 * place + 1] = pair[width + state] * per_scale;
    }
    const int is_solved = sparse->solve(pair != NULL);
    for (int state = 0; state < states; state++) {
        const int place = sparse->state_places[state];
        const double scale = is_solved ? sparse->scales[state] : NAN;
        solution[state] = sparse->real_side[place] * scale;
        if (!pair) continue;
        pair[state] = sparse->complex_side[2 * place] * scale;
        pair[width + state] = sparse->complex_side[2 * place + 1] * scale;
    }
}

double sparse_largest_rate(const Integrator *it) {
    const SparseJacobian *sparse = it->system.sparse;
    double *sums = it->right_side, largest = 0;
    for (int row = 0; row < it->system.states; row++) sums[row] = 0;
    for (int state = 0; state < it->system.states; state++)
        for (int at = sparse->starts[state]; at < sparse->starts[state + 1]; at++)
            sums[sparse->rows[at]] += fabs(sparse->entries[at]) * it->size[state];
    for (int row = 0; row < it->system.states; row++) largest = larger(largest, sums[row] * it->weight[row]);
    return largest;
}
