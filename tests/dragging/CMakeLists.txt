gcs_test(drag_test SOURCES drag_test.cpp LINKS gcs_dragging gcs_test_support)
