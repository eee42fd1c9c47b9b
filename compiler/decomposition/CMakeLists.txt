gcs_library(gcs_decomposition LINKS gcs_graph)
