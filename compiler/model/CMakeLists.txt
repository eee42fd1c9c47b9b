gcs_library(
  gcs_model
  SOURCES arithmetic.cpp
          bare_params.cpp
          build_context.cpp
          build_model.cpp
          built_ins.cpp
          constraint_builder.cpp
          contact.cpp
          declarations.cpp
          definitions.cpp
          dimension_rules.cpp
          entity_builder.cpp
          expression_builder.cpp
          formula.cpp
          incidence.cpp
          measurements.cpp
          model.cpp
          notation.cpp
          param_builder.cpp
          relations.cpp
          scope.cpp
          setting.cpp
          signatures.cpp
          spatial.cpp
          units.cpp
  LINKS gcs_solver gcs_syntax)
