// Further workloads by hand in scalar C++, with the yardstick's generator and samplers. Each has its twin in models/.
//   g++ -O3 -march=native -o baselines baselines.cpp && ./baselines WORKLOAD REPLICATIONS
// Prints the seconds taken and the mean of the workload's output.
// The yardstick is a fixed reference, so it is included as it stands. Its main(), renamed and never called, has no return.
#pragma GCC diagnostic ignored "-Wreturn-type"
#define main yardstick_main
#include "yardstick.cpp"
#undef main
#include "timing.hpp"

static double seir() {
    const double dt = .25, N = 100000, die = dt * .0005;
    double S = 40000, E = 20, I = 20, R = 59960;
    for (int step = 0; step < 2920; step++) {
        double born = poisson(die * N);
        double lostS = take(S, die * S), lostE = take(E, die * E), lostI = take(I, die * I), lostR = take(R, die * R);
        double in = take(S - lostS, dt * .6 / N * S * (I + 1));
        double onset = take(E - lostE, dt / 4 * E), out = take(I - lostI, dt / 5 * I);
        S += born - in - lostS, E += in - onset - lostE, I += onset - out - lostI, R += out - lostR;
    }
    return R;
}

static double predator_prey() {
    double rabbits = 60, foxes = 28;
    for (double t = 0;;) {
        double meetings = .005 * rabbits * foxes;
        double bred = .2 * rabbits, lost = bred + .001 * rabbits * rabbits + meetings, born = lost + meetings;
        double total = born + .3 * foxes;
        if (total == 0 || (t += exponential() / total) > 100) return foxes;
        double pick = uniform() * total;
        int a = pick < bred, b = pick < lost, c = pick < born;
        rabbits += 2 * a - b, foxes += 2 * c - b - 1;
    }
}

// One Runge-Kutta step for each slice gives the grass, and its integral for the mean number of births.
static double grass_sheep() {
    const double dt = .1;
    double grass = 90, sheep = 28;
    for (int step = 0; step < 1000; step++) {
        const double net = .2 - .005 * sheep;
        auto slope = [net](double g) { return g * (net - .001 * g); };
        double k1 = slope(grass), g2 = grass + dt / 2 * k1, k2 = slope(g2), g3 = grass + dt / 2 * k2, k3 = slope(g3);
        double g4 = grass + dt * k3, integral = dt / 6 * (grass + 2 * g2 + 2 * g3 + g4);
        grass += dt / 6 * (k1 + 2 * k2 + 2 * k3 + slope(g4));
        double born = poisson(.005 * integral * sheep);
        sheep += born - take(sheep, dt * .3 * sheep);
    }
    return sheep;
}

// A circular buffer with a cell for each step. A stay goes to one of the two nearest steps, so that its mean is kept.
static double buffered() {
    const double dt = .1;
    int leaving[128] = {};
    double S = 5000, I = 0;
    auto admit = [&](int step, int count) {
        for (int i = 0; i < count; i++) leaving[(step + int((2 + 8 * uniform()) / dt + uniform())) & 127]++;
        I += count;
    };
    admit(0, 5);
    for (int step = 1; step <= 10000 && I > 0; step++) {
        double in = take(S, dt * .00005 * S * I);
        S -= in, admit(step, int(in));
        I -= leaving[step & 127], leaving[step & 127] = 0;
    }
    return 5000 - S;
}

// The matrix is read by columns, which lets the compiler use vectors for the force of infection.
static double ages() {
    const int n = 16;
    const double dt = .1;
    double C[n][n], S[n], I[n], recovered = 0;
    for (int a = 0; a < n; a++) {
        S[a] = 1000, I[a] = 2;
        for (int b = 0; b < n; b++) C[b][a] = dt * .00004 / (1 + std::abs(a - b));
    }
    for (int step = 0; step < 1000; step++) {
        double force[n] = {};
        for (int b = 0; b < n; b++)
            for (int a = 0; a < n; a++) force[a] += C[b][a] * I[b];
        for (int a = 0; a < n; a++) {
            double in = take(S[a], S[a] * force[a]), out = take(I[a], dt * .1 * I[a]);
            S[a] -= in, I[a] += in - out, recovered += out;
        }
    }
    return recovered;
}

// Two arrival streams and seven servers each have a time in `due`, and the least goes next.
static double network() {
    enum { triage, lab, scanner, doctors };
    const int first[] = {2, 3, 5, 6, 9}, station_of[] = {-1, -1, triage, lab, lab, scanner, doctors, doctors, doctors};
    struct { std::deque<double> line; double waited = 0, started = 0; } stations[4];
    double due[9], t = 0;
    std::fill(due, due + 9, INFINITY);
    auto begin = [&](int at, int server) {
        stations[at].started++;
        due[server] = t + (at == lab ? 1 + 2 * uniform() : at == scanner ? 1.5 : (at == triage ? 1 : 2) * exponential());
    };
    auto arrive = [&](int at) {
        for (int server = first[at]; server < first[at + 1]; server++)
            if (due[server] == INFINITY) return begin(at, server);
        if (at != doctors || stations[at].line.size() < 17) stations[at].line.push_back(t);
    };
    due[0] = exponential() / .8, due[1] = exponential() / .5;
    for (;;) {
        const int next = std::min_element(due, due + 9) - due, at = station_of[next];
        if ((t = due[next]) > 20000) break;
        if (at < 0) {
            due[next] = t + exponential() / (next == 0 ? .8 : .5), arrive(next == 0 ? triage : scanner);
            continue;
        }
        auto& station = stations[at];
        if (station.line.empty()) due[next] = INFINITY;
        else station.waited += t - station.line.front(), station.line.pop_front(), begin(at, next);
        if (at != doctors) arrive(at == triage ? lab : doctors);
    }
    double wait = 0;
    for (auto& station : stations) wait += station.waited / station.started;
    return wait;
}

static double malaria() {
    const double dt = .25;
    double ill = 10, carrying = 50;
    for (int step = 0; step < 1460; step++) {
        double well = 2000 - ill, clean = 10000 - carrying;
        double infected = take(well, dt * .02 / 2000 * well * carrying), taken = take(clean, dt * .05 / 2000 * clean * ill);
        ill += infected - take(ill, dt * .01 * ill), carrying += taken - take(carrying, dt * .1 * carrying);
    }
    return ill;
}

static double gene() {
    double on = 1, rna = 0, protein = 0;
    for (double t = 0;;) {
        double made = 5 * rna, lost = made + .1 * protein, decayed = lost + .5 * rna, read = decayed + 4 * on;
        double total = read + (on ? .005 * protein : .5);
        if ((t += exponential() / total) > 200) return protein;
        double pick = uniform() * total;
        if (pick < lost) protein += pick < made ? 1 : -1;
        else if (pick < read) rna += pick < decayed ? -1 : 1;
        else protein += 1 - 2 * on, on = 1 - on;
    }
}

// Single servers in a row need no calendar: a part starts when it has arrived and the one before it has left.
static double workshop() {
    const double end = 50000;
    double free[3] = {}, waited[3] = {}, started[3] = {};
    for (double arrival = exponential(); arrival <= end; arrival += exponential()) {
        double u = uniform(), t = arrival;
        const double service[3] = {u < .4 / 1.4 ? .2 + std::sqrt(u * 1.4 * .4) : 1.6 - std::sqrt((1 - u) * 1.4),
                                   .7 * exponential(), .9 * std::sqrt(exponential())};
        for (int i = 0; i < 3; i++) {
            double start = std::max(t, free[i]);
            if (start <= end) waited[i] += start - t, started[i]++;
            t = free[i] = start + service[i];
        }
    }
    return waited[0] / started[0] + waited[1] / started[1] + waited[2] / started[2];
}

// The direct method with no tricks: every rate is worked out after every event. A wait that passes a timed event is dropped.
static double irradiated() {
    double p53 = 5, Mdm2 = 5, bound = 95, mRNA = 10, p53P = 0, kinase = 200, active = 0, damage = 0, t = 0;
    const double ends[] = {60, 61, 600}, doses[] = {0, 80, 0};
    for (int phase = 0; phase < 3;) {
        const double rates[] = {4.5, .07 * p53 * Mdm2, .001 * bound, .05 * bound, .006 * p53, .006 * p53P, .006 * mRNA,
                                .03 * mRNA, .025 * Mdm2, doses[phase], .012 * damage, .0006 * damage * kinase, .03 * active,
                                .003 * p53 * active, .3 * p53P, .0004 * Mdm2 * active};
        const double total = std::accumulate(rates, rates + 16, 0.);
        if ((t += exponential() / total) > ends[phase]) {
            t = ends[phase++];
            continue;
        }
        int chosen = 0;
        for (double pick = uniform() * total; chosen < 15 && (pick -= rates[chosen]) >= 0;) chosen++;
        switch (chosen) {
            case 0: p53++; break;
            case 1: p53--, Mdm2--, bound++; break;
            case 2: p53++, Mdm2++, bound--; break;
            case 3: Mdm2++, bound--; break;
            case 4: case 5: mRNA++; break;
            case 6: mRNA--; break;
            case 7: Mdm2++; break;
            case 8: case 15: Mdm2--; break;
            case 9: damage++; break;
            case 10: damage--; break;
            case 11: kinase--, active++; break;
            case 12: kinase++, active--; break;
            case 13: p53--, p53P++; break;
            case 14: p53++, p53P--; break;
        }
    }
    return mRNA;
}

int main(int count, char** words) {
    return time_workload(count, words, {
        {"seir", seir}, {"predator_prey", predator_prey}, {"grass_sheep", grass_sheep},
        {"buffered", buffered}, {"ages", ages}, {"network", network},
        {"malaria", malaria}, {"gene", gene}, {"workshop", workshop}, {"irradiated", irradiated}});
}
