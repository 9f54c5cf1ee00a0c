// Wrong on purpose: exp(-mean) is 0 past a mean of 745, so the values stop growing there.
#include <cmath>
#include <iostream>
#include <random>
#include <string>

int main() {
    std::cout << "poisson-conformance 1" << std::endl;
    for (std::string line; std::getline(std::cin, line); std::cout << std::endl) {
        auto get = [&](std::string name) { return std::stod(line.substr(line.find(name) + name.size())); };
        std::mt19937_64 engine(get("seed="));
        std::uniform_real_distribution<double> uniform;
        const double limit = std::exp(-get("mean="));
        for (long left = get("size="); left > 0; --left) {
            long count = 0;
            for (double product = uniform(engine); product > limit; product *= uniform(engine)) ++count;
            std::cout << count << ' ';
        }
    }
}
