find_package(GTest REQUIRED CONFIG)

add_library(gcs_test_tools INTERFACE)
gcs_expose_headers(gcs_test_tools INTERFACE)

gcs_add_folders(
  solver
  support
  syntax
  model
  semantics
  printing
  graph
  decomposition
  homotopy
  analysis
  drawing
  compiler
  completion
  dragging
  gcsc
  lsp
  layering
  install
  fuzz
  benchmarks)
