#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "syntax/tokens.hpp"

namespace structlang::syntax {

/// The `##` comments of a file that have a line to themselves. They belong to the code below them.
class Prose {
 public:
  explicit Prose(const std::vector<Token>& all);

  [[nodiscard]] std::string before(Span code) const;

 private:
  std::map<std::uint32_t, std::string> texts_;  ///< by where their code begins
};

}  // namespace structlang::syntax
