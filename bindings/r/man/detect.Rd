\name{detect}
\alias{detect}
\alias{calibrate}
\alias{verify}
\alias{forecast}
\alias{risk}
\alias{sample_data}
\title{Detect Changes, Calibrate, Forecast and Measure Risk}
\description{
  Each function runs the bundled \command{critval} command of the same name.

  \code{detect} finds when a series last changed, or with \code{regimes = TRUE} all its changes. \code{calibrate} makes a
  table of critical values, and \code{verify} tries one on fresh draws. \code{forecast} gives forecasts with bands, and
  \code{risk} a portfolio's value at risk and expected shortfall. \code{sample_data} gives data with known changes.
}
\usage{
detect(model, data, ..., table = NULL)
calibrate(model, ..., fit = NULL, table = NULL)
verify(table, ..., data = NULL)
forecast(data, ..., table = NULL)
risk(data, ..., weights = NULL)
sample_data(name)
}
\arguments{
  \item{model}{\code{"linear"}, \code{"cir"}, \code{"volatility"}, \code{"tvica"}, or the path of a JavaScript module.}
  \item{data, fit}{A numeric vector or matrix, a \code{ts}, \code{zoo} or \code{xts}, a data frame, or paths of files.}
  \item{table}{A result of \code{calibrate}, or the path of its JSON. Without one, a table is calibrated first.}
  \item{weights}{A vector in the order of the columns or with their names, a data frame by date, or a path.}
  \item{name}{\code{"rates"}, \code{"prices"}, \code{"share"} or \code{"macro"}.}
  \item{\dots}{The command's options, with underscores for hyphens: \code{lags = 1}, \code{level = 0.01},
    \code{null = "model"}, \code{from = as.Date("2010-01-01")}, \code{plot_size = "16x9cm"}, \code{intercept = FALSE},
    \code{quiet = TRUE}. \code{NULL} leaves one at its default.}
}
\details{
  Node.js 20.19 or later must be on the \env{PATH}, or be named by \env{CRITVAL_NODE}.

  Notes and progress are messages. Warnings have the class \code{critval_warning}, and errors \code{critval_error}, with
  \code{critval_input_error} for refused data or options and \code{critval_node_error} for a missing Node. A table that
  fails \code{verify} gives a warning, and a result whose \code{passed} is false.
}
\value{A \link{critval_result}; from \code{sample_data}, a data frame.}
\examples{
if (nzchar(Sys.which("node"))) {
  found <- detect("linear", Nile)
  print(found)
  as.data.frame(found)$changeDate
}
}
