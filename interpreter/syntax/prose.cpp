#include "syntax/prose.hpp"

#include <utility>

namespace structlang::syntax {

Prose::Prose(const std::vector<Token>& all) {
  std::string text;
  bool starts_line = true;
  for (const Token& token : all) {
    if (token.kind == TokenKind::comment && starts_line && token.text.starts_with("##")) {
      if (!text.empty()) text += '\n';
      const std::string_view line = token.trimmed();
      text += line.substr(line.starts_with("## ") ? 3 : 2);
    }
    starts_line = token.kind == TokenKind::newline;
    if (!starts_line && token.kind != TokenKind::comment && !text.empty())
      texts_.emplace(token.span.begin, std::exchange(text, {}));
  }
}

std::string Prose::before(Span code) const {
  const auto found = texts_.find(code.begin);
  return found == texts_.end() ? "" : found->second;
}

}  // namespace structlang::syntax
