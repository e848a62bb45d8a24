#include "syntax/format.hpp"

#include <algorithm>
#include <utility>

#include "base/encoding.hpp"
#include "syntax/indenter.hpp"
#include "syntax/parse.hpp"
#include "syntax/same_tree.hpp"

namespace structlang::syntax {
namespace {

constexpr std::size_t step = 2;
constexpr std::size_t page_width = 120;
/// Spaces before a reference or comment: in a column with its neighbours', and alone.
constexpr std::size_t column_gap = 2;
constexpr std::size_t lone_gap = 4;
/// The eye loses the line over a wider gap than this.
constexpr std::size_t widest_gap = 48;

struct Line {
  std::size_t depth = 0;
  std::string code;
  std::string margin;  ///< the reference and the comment at its end
  bool after_blank = false;
  bool closes = false;  ///< starts with a closing bracket
  bool opens = false;   ///< ends with an opening one

  [[nodiscard]] std::size_t width() const { return depth * step + character_count(code); }
  [[nodiscard]] bool has_both() const { return !code.empty() && !margin.empty(); }
};

/// Whether a space stands between two tokens of a line. `before` comes before both.
bool spaced(const Token& before, const Token& left, const Token& right, const Roles& roles) {
  if (right.is_any({",", ":", "?", ")", "]"}) || left.is_any({"(", "["})) return false;
  if (left.is("{") || right.is("}")) return !(left.is("{") && right.is("}"));
  if (right.is_any({"(", "["}) && left.ends_value()) return false;
  // `5 m ^ 2` squares the number too, and `5 m^2` does not.
  if (right.is("^")) return left.kind == TokenKind::unit;
  if (left.is("^")) return before.kind == TokenKind::unit;
  if (left.is_any({".", ".."}) || right.is_any({".", ".."})) return false;
  if (left.is_any({"-", "−", "+"}) && !before.ends_value()) return false;
  if (right.kind == TokenKind::unit) return right.text != "°" || left.is("->");
  const auto joins_types = [&](const Token& token) {
    return token.is_any({"*", "/", "·", "×"}) && roles.in_type(token);
  };
  return !joins_types(left) && !joins_types(right);
}

/// Whether a reference starts at `at`, with no more code behind it on the line than a comma.
bool ends_in_reference(const std::vector<Token>& tokens, std::size_t at) {
  if (!tokens[at].is("@") || tokens[at + 1].kind != TokenKind::text) return false;
  at += 2;
  if (at < tokens.size() && tokens[at].is(",")) ++at;
  return at == tokens.size() || tokens[at].kind == TokenKind::newline || tokens[at].kind == TokenKind::comment;
}

/// The lines that are not blank.
std::vector<Line> make_lines(const std::vector<Token>& tokens, const Roles& roles) {
  Indenter indenter(roles);
  std::vector<Line> lines;
  std::size_t line_ends = 1;
  Token before;
  Token left;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (token.kind == TokenKind::newline) {
      ++line_ends;
      continue;
    }
    if (line_ends > 0) lines.push_back({.after_blank = line_ends > 1, .closes = token.closes()});
    line_ends = 0;
    Line& line = lines.back();
    if (token.kind == TokenKind::comment) {
      if (!line.margin.empty()) line.margin.append(column_gap, ' ');
      line.margin += token.trimmed();
      continue;
    }
    line.depth = indenter.take(token, line.code.empty());
    line.opens = token.opens();
    std::string& text =
        !line.margin.empty() || (!line.code.empty() && ends_in_reference(tokens, i)) ? line.margin : line.code;
    if (!text.empty() && spaced(before, left, token, roles)) text += ' ';
    text += token.text;
    before = std::exchange(left, token);
  }
  return lines;
}

/// A comment on its own line stands as the code below it does, and stays inside a bracket that closes there.
void indent_comments(std::vector<Line>& lines) {
  std::size_t depth = 0;
  for (std::size_t i = lines.size(); i-- > 0;) {
    if (lines[i].code.empty()) {
      lines[i].depth = depth;
    } else {
      depth = lines[i].depth + (lines[i].closes ? 1 : 0);
    }
  }
}

/// Pads the code of the neighbouring lines from `first` whose margins fit in one column. Gives the line after them.
std::size_t align_margins(std::vector<Line>& lines, std::size_t first) {
  std::size_t widest = lines[first].width();
  std::size_t narrowest = widest;
  std::size_t margin = character_count(lines[first].margin);
  std::size_t end = first + 1;
  for (; end < lines.size() && lines[end].has_both() && !lines[end].after_blank; ++end) {
    const std::size_t wide = std::max(widest, lines[end].width());
    narrowest = std::min(narrowest, lines[end].width());
    const std::size_t longest = std::max(margin, character_count(lines[end].margin));
    if (wide + column_gap + longest > page_width || wide + column_gap - narrowest > widest_gap) break;
    widest = wide;
    margin = longest;
  }
  const bool lone = end == first + 1 && widest + lone_gap + margin <= page_width;
  const std::size_t column = widest + (lone ? lone_gap : column_gap);
  for (std::size_t i = first; i < end; ++i) lines[i].code.append(column - lines[i].width(), ' ');
  return end;
}

std::string print(std::vector<Line> lines, std::string_view original) {
  indent_comments(lines);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (i == 0 || lines[i - 1].opens || lines[i].closes) lines[i].after_blank = false;
  }
  for (std::size_t i = 0; i < lines.size();) i = lines[i].has_both() ? align_margins(lines, i) : i + 1;

  const bool crlf = original.substr(0, original.find('\n') + 1).ends_with("\r\n");
  const std::string_view line_end = crlf ? "\r\n" : "\n";
  std::string text = original.starts_with("\uFEFF") ? "\uFEFF" : "";
  for (const Line& line : lines) {
    if (line.after_blank) text += line_end;
    text.append(line.depth * step, ' ').append(line.code).append(line.margin).append(line_end);
  }
  return text;
}

/// Comments are not in the tree, and neither is the spelling of names, so the words are compared as well.
std::vector<std::string_view> words(const std::vector<Token>& tokens) {
  std::vector<std::string_view> result;
  for (const Token& token : tokens) {
    if (token.kind != TokenKind::newline) result.push_back(token.trimmed());
  }
  return result;
}

bool reads_the_same(const std::string& text, const std::vector<Token>& tokens, const Module& module) {
  Sources sources;
  const std::uint32_t file = sources.add({{}, text});
  Diagnostics faults;
  NodeId next_id = 0;
  std::vector<Token> again = tokenise(sources, file, faults);
  return words(again) == words(tokens) &&
         same_tree(parse_module(std::move(again), sources, file, next_id, faults), module) && !faults.has_errors();
}

}  // namespace

std::optional<std::string> format(const Sources& sources, std::uint32_t file, Diagnostics& diagnostics) {
  // The caller's list may hold errors of other files.
  Diagnostics faults;
  NodeId next_id = 0;
  const std::vector<Token> tokens = tokenise(sources, file, faults);
  const Module module = parse_module(tokens, sources, file, next_id, faults);
  for (Diagnostic& fault : faults.sorted()) diagnostics.add(std::move(fault));
  if (faults.has_errors()) return std::nullopt;

  const std::string& original = sources[file].text();
  std::string text = print(make_lines(tokens, Roles(module)), original);
  if (text == original || reads_the_same(text, tokens, module)) return text;
  diagnostics.add(
      error_at({file, 0, 0}, "format", "formatting would change the meaning of this file, so it is left as it is")
          .hinting("look for line endings of different kinds"));
  return std::nullopt;
}

}  // namespace structlang::syntax
