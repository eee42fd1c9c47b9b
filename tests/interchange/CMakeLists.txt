gcs_test(interchange_test
  SOURCES layout_test.cpp scene_test.cpp svg_test.cpp text_test.cpp
  LINKS gcs_compiler gcs_interchange)
