file(GLOB sources CONFIGURE_DEPENDS *.cpp spatial/*.cpp)
gcs_library(gcs_planning SOURCES ${sources} LINKS gcs_graph gcs_decomposition)
gcs_add_folders(spatial generalization)
