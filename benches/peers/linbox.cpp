// Times LinBox over the integers for harness/sides/entry_lists.py: one line of reply for each line
// of request. The argument is `dense` or `sparse`.
//
//   version                          LinBox's version
//   matrix N COUNT ROW COLUMN X...   takes a matrix, in decimal and counted from 0
//   charpoly CALLS, det CALLS        the seconds that so many calls take
//   result                           that of the last call, constant term first
#include <linbox/linbox-config.h>
#include <linbox/matrix/dense-matrix.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/solutions/charpoly.h>
#include <linbox/solutions/det.h>

#include <chrono>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

using Ring = Givaro::ZRing<Givaro::Integer>;

template <class Matrix> int serve()
{
    using clock = std::chrono::steady_clock;
    const Ring ring;
    std::unique_ptr<Matrix> a;
    std::vector<Givaro::Integer> result;
    for (std::string request; std::cin >> request; std::cout << std::endl) {
        if (request == "version") {
            std::cout << __LINBOX_VERSION;
        } else if (request == "matrix") {
            size_t n, count, i, j;
            std::cin >> n >> count;
            a = std::make_unique<Matrix>(ring, n, n);
            for (Givaro::Integer x; count-- && std::cin >> i >> j >> x;)
                a->setEntry(i, j, x);
        } else if (request == "charpoly" || request == "det") {
            long calls;
            std::cin >> calls;
            const auto start = clock::now();
            while (calls--) {
                if (request == "det") {
                    result.resize(1);
                    LinBox::det(result[0], *a);
                } else {
                    LinBox::DensePolynomial<Ring> p(ring);
                    LinBox::charpoly(p, *a);
                    result.assign(p.begin(), p.end());
                }
            }
            std::cout << std::chrono::duration<double>(clock::now() - start).count();
        } else if (request == "result") {
            for (const auto &x : result)
                std::cout << x << ' ';
        } else {
            std::cerr << "unknown request " << request << std::endl;
            return 1;
        }
    }
    return 0;
}

int main(int count, char **arguments)
{
    if (count > 1 && std::string(arguments[1]) == "sparse")
        return serve<LinBox::SparseMatrix<Ring>>();
    return serve<LinBox::DenseMatrix<Ring>>();
}
