gcs_add_folders(protocol workspace features preview sketching)

gcs_library(gcs_lsp PRIVATE_LINKS gcs_lsp_features gcs_lsp_preview gcs_lsp_sketching Threads::Threads)
set_source_files_properties(main.cpp server.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcs-lsp SOURCES main.cpp LINKS gcs_lsp)
