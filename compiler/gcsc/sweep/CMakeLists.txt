gcs_library(gcs_sweep LINKS gcs_command_common)
