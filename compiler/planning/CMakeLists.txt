gcs_library(gcs_planning LINKS gcs_roots gcs_drafting PRIVATE_LINKS gcs_planar gcs_spatial)
gcs_add_folders(core roots planar spatial generalization)
