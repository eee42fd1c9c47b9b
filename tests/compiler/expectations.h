// What the words of `# expect` lines mean. cases/README.md lists them.
#pragma once

#include "tests/compiler/case_file.h"

namespace gcs::test {

/// Compiles the case, and fails the running test wherever an expectation does not hold.
void judge(const CaseFile& file);

}  // namespace gcs::test
