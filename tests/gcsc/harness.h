// Runs gcsc in the test's own process.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace gcs::test {

/// C lies at (0, 30), and there is no triangle once `c` passes 70.
inline constexpr std::string_view kTriangle = R"(param width = 40 mm
param c = 50
point A = (0, 0)
point B = (width, 0)
point C near (1, 29)
segment side(A, C)
length(side) = 30
long: distance(B, C) = c
measure corner = angle(B, A, C)
)";

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

Outcome gcsc(const std::vector<std::string>& arguments, std::string_view input = "");

std::string contents(const std::filesystem::path& path);

/// A new folder, which goes with the object.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder(Folder&&) = delete;
  Folder& operator=(const Folder&) = delete;
  Folder& operator=(Folder&&) = delete;
  ~Folder();

  std::string path(std::string_view name) const { return root_ / name; }
  /// Returns the file's path.
  std::string write(std::string_view name, std::string_view text) const;
  std::vector<std::string> names() const;

 private:
  std::filesystem::path root_;
};

}  // namespace gcs::test
