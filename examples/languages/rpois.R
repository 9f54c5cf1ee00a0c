# poisson-conformance check --kind poisson-sampler --command "Rscript rpois.R"
input <- file("stdin", "r")
writeLines("poisson-conformance 1")
while (length(line <- readLines(input, 1))) {
  words <- matrix(strsplit(line, "[ =]")[[1]], nrow = 2)
  request <- setNames(as.list(as.numeric(words[2, ])), words[1, ])
  set.seed(request$seed)
  reply <- tryCatch(sprintf("%.0f", rpois(request$size, request$mean)),
                    warning = function(refusal) c("error", conditionMessage(refusal)))
  writeLines(paste(reply, collapse = " "))
  flush(stdout())
}
