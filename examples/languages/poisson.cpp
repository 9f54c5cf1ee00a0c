// g++ -O2 -o poisson poisson.cpp && poisson-conformance check --kind poisson-sampler --command ./poisson
#include <iostream>
#include <random>
#include <string>

int main() {
    std::cout << "poisson-conformance 1" << std::endl;
    for (std::string line; std::getline(std::cin, line); std::cout << std::endl) {
        auto get = [&](std::string name) { return std::stod(line.substr(line.find(name) + name.size())); };
        std::mt19937_64 engine(get("seed="));
        std::poisson_distribution<long long> poisson(get("mean="));
        for (long left = get("size="); left > 0; --left) std::cout << poisson(engine) << ' ';
    }
}
