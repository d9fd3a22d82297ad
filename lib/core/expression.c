/* Values by one pass forwards, derivatives by one pass backwards. */
#include "core/expression.h"

#include "core/number.h"

#include <math.h>
#include <string.h>

/* Which operand a choice takes. A NaN that bears on the choice is passed on, not hidden. */
static size_t chosen_operand(Operation operation, double a, double b) {
    if (isnan(a))
        return 0;
    switch (operation) {
    case OP_MIN:
        return a <= b ? 0 : 1;
    case OP_MAX:
        return a >= b ? 0 : 1;
    case OP_IF_NEGATIVE:
        return a < 0 ? 1 : 2;
    default:
        return a <= 0 ? 1 : 2;
    }
}

static double term_value(const Term *term, const double *values, const double *slots) {
    if (term->operation <= OP_NAME)
        return term->operation == OP_NAME ? slots[term->slot] : term->number;
    const double a = values[term->operands[0]], b = values[term->operands[1]];
    switch (term->operation) {
    case OP_NEGATE:
        return -a;
    case OP_SQRT:
        return sqrt(a);
    case OP_EXP:
        return exp(a);
    case OP_LOG:
        return log(a);
    case OP_LOG10:
        return log10(a);
    case OP_SIN:
        return sin(a);
    case OP_COS:
        return cos(a);
    case OP_TAN:
        return tan(a);
    case OP_ABS:
        return fabs(a);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    default:
        return values[term->operands[chosen_operand(term->operation, a, b)]];
    }
}

/* df/da for f of one operand. */
static double unary_slope(Operation operation, double a, double f) {
    switch (operation) {
    case OP_NEGATE:
        return -1;
    case OP_SQRT:
        return 0.5 / f;
    case OP_EXP:
        return f;
    case OP_LOG:
        return 1 / a;
    case OP_LOG10:
        return 1 / (a * log(10));
    case OP_SIN:
        return cos(a);
    case OP_COS:
        return -sin(a);
    case OP_TAN:
        return 1 + square(f);
    default:
        return a < 0 ? -1 : 1;
    }
}

/* Hands the weight of a term whose value is f down to its operands. */
static void pass_back(const Term *term, double f, double weight, const double *values,
                      double *weights) {
    const size_t i = term->operands[0], j = term->operands[1];
    const double a = values[i], b = values[j];
    switch (term->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
        weights[i] += weight;
        weights[j] += term->operation == OP_ADD ? weight : -weight;
        break;
    case OP_MULTIPLY:
        weights[i] += weight * b;
        weights[j] += weight * a;
        break;
    case OP_DIVIDE:
        weights[i] += weight / b;
        weights[j] -= weight * f / b;
        break;
    case OP_POWER:
        weights[i] += b == 0 ? 0 : weight * b * pow(a, b - 1);
        weights[j] += f == 0 ? 0 : weight * f * log(a);
        break;
    default:
        if (term->operation <= OP_ABS)
            weights[i] += weight * unary_slope(term->operation, a, f);
        else
            weights[term->operands[chosen_operand(term->operation, a, b)]] += weight;
    }
}

double bsc_expression_value(const Expression *expression, Scope scope) {
    for (size_t k = 0; k < expression->count; k++)
        scope.work[k] = term_value(&expression->terms[k], scope.work, scope.slots);
    return scope.work[expression->count - 1];
}

/* weight × ∂value/∂term for every term. */
static const double *term_weights(const Expression *expression, Scope scope, double weight) {
    double *weights = scope.work + expression->count;
    bsc_expression_value(expression, scope);
    memset(weights, 0, expression->count * sizeof *weights);
    weights[expression->count - 1] = weight;
    for (size_t k = expression->count; k-- > 0;)
        if (weights[k] != 0 && expression->terms[k].operation > OP_NAME)
            pass_back(&expression->terms[k], scope.work[k], weights[k], scope.work, weights);
    return weights;
}

void bsc_expression_add_gradient(const Expression *expression, Scope scope, double weight,
                                 double *gradient) {
    const double *weights = term_weights(expression, scope, weight);
    for (size_t k = 0; k < expression->count; k++)
        if (expression->terms[k].operation == OP_NAME)
            gradient[expression->terms[k].slot] += weights[k];
}

double bsc_expression_derivative(const Expression *expression, Scope scope, size_t slot) {
    const double *weights = term_weights(expression, scope, 1);
    double derivative = 0;
    for (size_t k = 0; k < expression->count; k++)
        if (expression->terms[k].operation == OP_NAME && expression->terms[k].slot == slot)
            derivative += weights[k];
    return derivative;
}

bool bsc_expression_uses(const Expression *expression, size_t first, size_t end) {
    for (size_t k = 0; k < expression->count; k++) {
        const Term *term = &expression->terms[k];
        if (term->operation == OP_NAME && term->slot >= first && term->slot < end)
            return true;
    }
    return false;
}
