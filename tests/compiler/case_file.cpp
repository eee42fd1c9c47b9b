#include "tests/compiler/case_file.h"

#include <llvm/ADT/StringRef.h>

#include <fstream>
#include <iterator>
#include <sstream>

namespace gcs::test {

CaseFile read_case(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  CaseFile file{Source(path.string(), bytes.str()), {Stage()}};
  for (std::uint32_t line = 1; line <= file.source.line_count(); ++line) {
    llvm::StringRef text = file.source.text(file.source.line_range(line));
    if (!text.consume_front("# expect ")) continue;
    const auto [word, rest] = text.split(' ');
    std::istringstream stream(rest.str());
    std::vector<std::string> operands(std::istream_iterator<std::string>(stream), {});
    if (word == "set") {
      file.stages.push_back({.settings = std::move(operands)});
    } else {
      file.stages.back().expectations.push_back({line, word.str(), std::move(operands), rest.str()});
    }
  }
  return file;
}

}  // namespace gcs::test
