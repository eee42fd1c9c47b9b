gcs_test(drawing_test
  SOURCES layout_test.cpp scene_test.cpp svg_test.cpp
  LINKS gcs_compiler gcs_drawing)
