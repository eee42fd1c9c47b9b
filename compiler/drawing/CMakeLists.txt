gcs_library(gcs_drawing LINKS gcs_model)
