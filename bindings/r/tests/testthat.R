library(testthat)
library(critval)

test_check("critval")
