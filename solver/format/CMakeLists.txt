gcs_library(gcs_format LINKS gcs_plan PRIVATE_LINKS gcs_numeric nlohmann_json::nlohmann_json)
