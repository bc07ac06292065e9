// Times FFLAS-FFPACK for harness/sides/finite.py: one line of reply for each line of request.
//
//   version                    that of FFLAS-FFPACK
//   matrix P N ENTRY...        takes a matrix modulo a prime, row by row
//   det|inv|charpoly CALLS     the seconds that so many calls take
//   result                     that of the last call, in 0..P
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/givpoly1.h>
#include <givaro/modular-balanced.h>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

using Field = Givaro::ModularBalanced<double>;
using Polynomials = Givaro::Poly1Dom<Field>;
using Entries = std::vector<double>;

// FFPACK overwrites the matrix, and the copy is not timed.
static double seconds(const std::string& job, const Field& field, size_t n, Entries a, Entries& result)
{
    const Polynomials ring(field);
    Polynomials::Element polynomial;
    int nullity;
    double det;
    const auto start = std::chrono::steady_clock::now();
    if (job == "det")
        FFPACK::Det(field, det, n, a.data(), n);
    else if (job == "inv")
        FFPACK::Invert(field, n, a.data(), n, nullity);
    else
        FFPACK::CharPoly(ring, polynomial, n, a.data(), n);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    result = job == "det" ? Entries{det} : job == "inv" ? a : Entries(polynomial.begin(), polynomial.end());
    return time.count();
}

int main()
{
    std::ios::sync_with_stdio(false);
    Entries a, result;
    long p = 3, n = 0;
    for (std::string request; std::cin >> request; std::cout << std::endl) {
        if (request == "version") {
            std::cout << __FFLASFFPACK_VERSION;
        } else if (request == "matrix") {
            std::cin >> p >> n;
            const Field field(p);
            a.resize(n * n);
            for (double& entry : a) {
                int64_t x;
                std::cin >> x;
                field.init(entry, x);
            }
        } else if (request == "det" || request == "inv" || request == "charpoly") {
            long calls;
            std::cin >> calls;
            double total = 0;
            while (calls--)
                total += seconds(request, Field(p), n, a, result);
            std::cout << total;
        } else if (request == "result") {
            for (double x : result)
                std::cout << (long(x) % p + p) % p << ' ';
        } else {
            std::cerr << "unknown request " << request << std::endl;
            return 1;
        }
    }
}
