# Static where they can be: every shared library slows the start of gcsc.
find_library(GCS_EXPAT NAMES libexpat.a expat REQUIRED)
find_library(GCS_MINIZIP NAMES libminizip.a minizip REQUIRED)
find_library(GCS_ZLIB NAMES libz.a z REQUIRED)

gcs_library(
  gcs_import
  SOURCES foreign_sketch.cpp
          freecad_constraints.cpp
          freecad_document.cpp
          import.cpp
          sketch_text.cpp
          solvespace_constraints.cpp
          solvespace_file.cpp
          solvespace_geometry.cpp
          solvespace_group.cpp
          xml.cpp
          zip.cpp
  LINKS gcs_model gcs_interchange
  PRIVATE_LINKS ${GCS_EXPAT} ${GCS_MINIZIP} ${GCS_ZLIB})
