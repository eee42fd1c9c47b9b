gcs_library(gcs_commands LINKS gcs_compiler gcs_import gcs_drawing)
set_source_files_properties(driver.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcsc SOURCES main.cpp LINKS gcs_commands)
