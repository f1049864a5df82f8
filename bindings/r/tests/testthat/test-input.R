rows_of <- function(data) strsplit(sheet_of(data)$csv, "\n")[[1]]

test_that("a ts has dates where it counts years, quarters or months", {
  expect_equal(rows_of(Nile)[1:2], c('"date","x"', '"1871-01-01",1120'))
  expect_equal(rows_of(ts(1:2, c(1999, 4), frequency = 4))[-1], c('"1999-10-01",1', '"2000-01-01",2'))
  expect_equal(rows_of(AirPassengers)[145], '"1960-12-01",432')
  expect_equal(sheet_of(ts(1:3))$reading$date_column, "none")
  expect_equal(rows_of(EuStockMarkets)[1], '"DAX","SMI","CAC","FTSE"')
})

test_that("a zoo and an xts keep their dates, times and zone", {
  skip_if_not_installed("xts")
  expect_equal(rows_of(zoo::zoo(1, zoo::as.yearqtr("2020 Q3")))[2], '"2020-07-01",1')
  expect_equal(rows_of(zoo::as.zoo(Nile)), rows_of(Nile))
  expect_equal(rows_of(xts::xts(1, as.Date("2020-03-01")))[2], '"2020-03-01",1')
  expect_equal(rows_of(xts::xts(1, as.POSIXct("2020-03-01", "Asia/Tokyo")))[2], '"2020-03-01",1')
  sheet <- sheet_of(xts::xts(1, as.POSIXct("2020-03-01 09:30", "Asia/Tokyo")))
  expect_match(sheet$csv, "2020-03-01T09:30:00+09:00", fixed = TRUE)
  expect_equal(sheet$zone, "Asia/Tokyo")
})

test_that("numbers keep every bit, and no more digits than they need", {
  x <- c(exp(seq(-300, 300, length.out = 5001)), 1 / 3)
  expect_identical(parse_numbers(number_text(x)), x)
  expect_equal(number_text(c(0.1, 1e5, NA, NaN)), c("0.1", "100000", "NA", "NA"))
})

test_that("options have R's spelling", {
  options <- list(
    null = "model", from = as.Date("2020-01-31"), lambda = -0.5, at = NULL, in_sample = TRUE, rolling = FALSE,
    intercept = FALSE, level = c(0.01, 0.05), columns = c("a,b", "c"), mixing = rbind(1:2, 3:4),
    set = list(a = 1, b = "x")
  )
  expect_equal(flags_of(options), c(
    "--null=model", "--from=2020-01-31", "--lambda=-0.5", "--in-sample", "--no-intercept", "--level=0.01,0.05",
    '--columns="a,b",c', "--mixing=1,2;3,4", "--set=a=1", "--set=b=x"
  ))
})

test_that("what cannot be used is refused with its cause", {
  expect_error(detect("linear", list(1, 2)), "not a list", class = "critval_input_error")
  expect_error(detect("linear", numeric()), "empty", class = "critval_input_error")
  expect_error(detect("linear", Nile, 3), "needs a name", class = "critval_input_error")
  expect_error(detect("linear", Nile, table = list()), "table must be", class = "critval_input_error")
})

test_that("a missing Node is named", {
  before <- Sys.getenv("CRITVAL_NODE")
  on.exit(Sys.setenv(CRITVAL_NODE = before))
  Sys.setenv(CRITVAL_NODE = "no-such-node")
  expect_error(calibrate("cir"), "needs Node.js 20.19 or later", class = "critval_node_error")
})

test_that("a bound is spelt for its data", {
  skip_if_not_installed("xts")
  spelt <- function(data, ...) {
    job <- new_job(list(...))
    add_data(job, data, NULL)
    sub(".*=", "", flags_of(options_of(job))[seq_along(list(...))])
  }
  expect_equal(spelt(AirPassengers, from = 1955.5, to = 1955.583, at = 1956), c("1955-07-01", "1955-08-31", "1956"))
  days <- xts::xts(1:2, as.Date("2020-03-01") + 0:1)
  quarter <- zoo::as.yearqtr("2020 Q4")
  expect_equal(spelt(days, from = quarter, to = quarter), c("2020-10-01", "2020-12-31"))
  expect_equal(spelt(days, at = zoo::as.yearmon("2020-02")), "2020-02-29")
  midnight <- as.POSIXct("2020-03-02", "Asia/Tokyo")
  expect_equal(spelt(days, at = midnight), "2020-03-02")
  expect_equal(spelt("file.csv", at = midnight), "2020-03-02T00:00:00.000+09:00")
  hours <- xts::xts(1:2, as.POSIXct("2020-03-01 09:00", "America/New_York") + 3600 * 0:1)
  expect_equal(
    spelt(hours, at = as.POSIXlt(midnight), to = as.Date("2020-03-01")),
    c("2020-03-01T10:00:00.000-05:00", "2020-03-01T23:59:59.999-05:00")
  )
})

test_that("a ts without dates has a step where its frequency counts by the year", {
  steps <- lapply(c(1, 7, 12, 365.25 / 7, 260), function(frequency) sheet_of(ts(1:9, frequency = frequency))$step)
  expect_equal(steps, list(NULL, NULL, 1 / 12, 7 / 365.25, 1 / 260))
})
