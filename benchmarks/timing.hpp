// The command line of the yardstick, for the other C++ programs: it prints the seconds taken and the workload's mean.
#pragma once
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

inline int time_workload(int count, char** words, const std::map<std::string, double (*)()>& workloads) {
    if (count != 3 || !workloads.count(words[1]) || atol(words[2]) < 1) {
        std::string names;
        for (const auto& each : workloads) names += (names.empty() ? "" : "|") + each.first;
        return fprintf(stderr, "usage: %s %s REPLICATIONS\n", words[0], names.c_str()), 2;
    }
    const auto workload = workloads.at(words[1]);
    const long replications = atol(words[2]);
    const auto start = std::chrono::steady_clock::now();
    double sum = 0;
    for (long i = 0; i < replications; i++) sum += workload();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    printf("%.6f %.6f\n", taken.count(), sum / replications);
    return 0;
}
