// Times NTL's adjugate for harness/sides/ntl.py: one line of reply for each line of request.
//
//   version             NTL's version
//   matrix N ENTRY...   takes a matrix, in decimal and row by row
//   repeat CALLS        the seconds that so many calls take
//   adjugate            the result of the last call
#include <NTL/mat_ZZ.h>
#include <NTL/version.h>

#include <chrono>
#include <iostream>
#include <string>

int main()
{
    using clock = std::chrono::steady_clock;
    std::ios::sync_with_stdio(false);
    NTL::mat_ZZ a, adjugate;
    NTL::ZZ det;
    long n = 0;
    for (std::string request; std::cin >> request; std::cout << std::endl) {
        if (request == "version") {
            std::cout << NTL_VERSION;
        } else if (request == "matrix") {
            std::cin >> n;
            a.SetDims(n, n);
            for (long k = 0; k < n * n; k++)
                std::cin >> a[k / n][k % n];
        } else if (request == "repeat") {
            long calls;
            std::cin >> calls;
            const auto start = clock::now();
            while (calls--)
                NTL::inv(det, adjugate, a);
            std::cout << std::chrono::duration<double>(clock::now() - start).count();
        } else if (request == "adjugate") {
            for (long k = 0; k < n * n; k++)
                std::cout << adjugate[k / n][k % n] << ' ';
        } else {
            std::cerr << "unknown request " << request << std::endl;
            return 1;
        }
    }
}
