\name{critval_result}
\alias{critval_result}
\alias{print.critval_result}
\alias{format.critval_result}
\alias{as.data.frame.critval_result}
\alias{plot.critval_result}
\alias{save_result}
\title{Results}
\description{
  A result is a list with the fields of the command's JSON. It prints as the command's text, converts to the rows of its
  CSV, and plots as its figure. None of these runs the analysis again, or follows changes that are made to the list.
}
\usage{
\method{print}{critval_result}(x, ...)
\method{format}{critval_result}(x, ...)
\method{as.data.frame}{critval_result}(x, ...)
\method{plot}{critval_result}(x, ...)
save_result(x, path)
}
\arguments{
  \item{x}{A result of \code{\link{detect}}, \code{calibrate}, \code{verify}, \code{forecast} or \code{risk}.}
  \item{path}{A file that ends in \file{.json}, \file{.txt}, \file{.csv}, \file{.svg}, \file{.png} or \file{.pdf}.}
  \item{\dots}{Not used.}
}
\value{
  \code{as.data.frame} gives days as \code{Date} and times as \code{POSIXct}. Data without dates give observation
  numbers. \code{format} gives lines of text, \code{save_result} its path, and the others \code{x}.
}
