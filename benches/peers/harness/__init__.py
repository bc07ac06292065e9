"""Times leverrier beside its peers on the same matrices, and compares their answers.

`sides` holds the programs that are timed and `suites` the comparisons, one a file.
"""
