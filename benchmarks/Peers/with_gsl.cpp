// The workloads with the GNU Scientific Library's default generator and its samplers.
//   g++ -O3 -march=native -o with_gsl with_gsl.cpp -lgsl -lgslcblas && ./with_gsl WORKLOAD REPLICATIONS
#define HAVE_INLINE
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <algorithm>

#include "../timing.hpp"

static gsl_rng* rng = gsl_rng_alloc(gsl_rng_mt19937);

static double take(double stock, double mean) { return mean > 0 ? std::min<double>(stock, gsl_ran_poisson(rng, mean)) : 0; }

static double siiir() {
    const double dt = .05, leave = dt * 3 / 4;
    double S = 1000, I1 = 1, I2 = 0, I3 = 0;
    while (I1 + I2 + I3 > 0) {
        double in = take(S, dt * .0003 * S * (I1 + I2 + I3));
        double first = take(I1, leave * I1), second = take(I2, leave * I2), out = take(I3, leave * I3);
        S -= in, I1 += in - first, I2 += first - second, I3 += second - out;
    }
    return 1000 - S;
}

static double sir_large() {
    double S = 1e6, I = 100;
    for (int step = 0; step < 2000; step++) {
        double in = take(S, .1 * .3e-6 * S * I), out = take(I, .1 * .1 * I);
        S -= in, I += in - out;
    }
    return 1e6 - S;
}

static double sir_events() {
    double S = 9990, I = 10;
    for (double t = 0; I > 0;) {
        double infection = .3e-4 * S * I, total = infection + .1 * I;
        if ((t += gsl_ran_exponential(rng, 1 / total)) > 250) break;
        if (gsl_rng_uniform(rng) * total < infection) S--, I++;
        else I--;
    }
    return 9990 - S;
}

int main(int count, char** words) {
    return time_workload(count, words, {
        {"siiir", siiir}, {"sir_large", sir_large}, {"sir_events", sir_events}});
}
