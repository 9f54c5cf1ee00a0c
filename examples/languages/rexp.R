# poisson-conformance check --kind exponential-sampler --command "Rscript rexp.R"
input <- file("stdin", "r")
writeLines("poisson-conformance 1")
while (length(line <- readLines(input, 1))) {
  words <- matrix(strsplit(line, "[ =]")[[1]], nrow = 2)
  request <- setNames(as.list(as.numeric(words[2, ])), words[1, ])
  set.seed(request$seed)
  writeLines(paste(sprintf("%.17g", rexp(request$size, request$rate)), collapse = " "))
  flush(stdout())
}
