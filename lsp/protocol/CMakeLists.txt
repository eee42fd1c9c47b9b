gcs_library(gcs_lsp_protocol LINKS gcs_support gcs_format nlohmann_json::nlohmann_json)
