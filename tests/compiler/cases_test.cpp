// One test for each file under cases/.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/compiler/expectations.h"

namespace gcs::test {
namespace {

namespace fs = std::filesystem;

fs::path folder() { return fs::path(GCS_SOURCE_DIR) / "tests/compiler/cases"; }

std::vector<std::string> case_paths() {
  std::vector<std::string> paths;
  for (const auto& entry : fs::recursive_directory_iterator(folder())) {
    if (entry.path().extension() == ".gcs") paths.push_back(entry.path().lexically_relative(folder()));
  }
  std::ranges::sort(paths);
  return paths;
}

std::string test_name(const testing::TestParamInfo<std::string>& path) {
  std::string name = fs::path(path.param).replace_extension();
  std::ranges::replace_if(name, [](char c) { return c == '/' || c == '-'; }, '_');
  return name;
}

class Case : public testing::TestWithParam<std::string> {};

TEST_P(Case, MeetsItsExpectations) { judge(read_case(folder() / GetParam())); }

INSTANTIATE_TEST_SUITE_P(, Case, testing::ValuesIn(case_paths()), test_name);

}  // namespace
}  // namespace gcs::test
