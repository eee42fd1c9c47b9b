gcs_add_folders(common sweep commands)

# The whole of gcsc, short of its process.
gcs_library(gcs_commands LINKS gcs_subcommands)
set_source_files_properties(driver.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcsc SOURCES main.cpp LINKS gcs_commands)
