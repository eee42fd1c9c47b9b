// A file is lines of `Kind.field=value`. A line `AddKind` ends each record.
#include <llvm/ADT/StringExtras.h>

#include "compiler/import/import.h"
#include "compiler/import/solvespace.h"
#include "compiler/support/source.h"

namespace gcs::import::solvespace {

Handle Record::handle(const std::string& key) const {
  Handle value = 0;
  return llvm::to_integer(fields.lookup(key + ".v"), value, 16) ? value : 0;
}

double Record::number(const std::string& key) const {
  const auto found = fields.find(key);
  return found == fields.end() ? 0 : foreign::read_number(found->second, key);
}

int Record::type() const {
  int value = 0;
  return llvm::to_integer(fields.lookup("type"), value, 10) ? value : 0;
}

// The first line is not UTF-8, though the names are.
File read_file(std::string_view bytes) {
  const Source source({}, bytes.substr(bytes.find("SolveSpace")));
  File file;
  const llvm::StringMap<Records*> tables{{"Group", &file.groups},
                                         {"Request", &file.requests},
                                         {"Entity", &file.entities},
                                         {"Constraint", &file.constraints}};
  Record record;
  for (llvm::StringRef rest = source.text(); !rest.empty();) {
    llvm::StringRef line;
    std::tie(line, rest) = llvm::getToken(rest, "\r\n");
    const auto [key, value] = line.split('=');
    const auto [kind, field] = key.split('.');
    if (tables.count(kind) != 0) record.fields[field] = value;
    if (!line.consume_front("Add") || tables.count(line) == 0) continue;
    const Handle handle = record.handle("h");
    (*tables.lookup(line))[handle] = std::exchange(record, {});
  }
  if (!record.fields.empty() || file.entities.empty()) throw ImportError("it is cut short");
  return file;
}

}  // namespace gcs::import::solvespace
