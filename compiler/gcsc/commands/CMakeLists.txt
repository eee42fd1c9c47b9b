gcs_library(gcs_subcommands LINKS gcs_sweep gcs_import)
