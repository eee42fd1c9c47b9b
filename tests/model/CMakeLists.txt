gcs_test(
  model_test
  SOURCES figure_test.cpp formula_test.cpp mistakes_test.cpp notation_test.cpp property_test.cpp value_test.cpp
  LINKS gcs_model)
