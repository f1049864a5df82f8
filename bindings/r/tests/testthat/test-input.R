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
