# Static where they can be: every shared library slows the start of gcsc.
find_library(GCS_EXPAT NAMES libexpat.a expat REQUIRED)
find_library(GCS_MINIZIP NAMES libminizip.a minizip REQUIRED)
find_library(GCS_ZLIB NAMES libz.a z REQUIRED)

gcs_library(gcs_import LINKS gcs_model PRIVATE_LINKS gcs_syntax ${GCS_EXPAT} ${GCS_MINIZIP} ${GCS_ZLIB})
