#include <random>

#include "syntax/library.hpp"
#include "syntax/same_tree.hpp"
#include "syntax/samples.hpp"

namespace structlang::syntax {
namespace {

/// The text with each operation in angle brackets.
std::string grouped(const Sources& sources, const Expr& expr) {
  std::string result;
  std::uint32_t at = expr.span.begin;
  for (const Expr& item : expr.items) {
    result.append(sources.text({0, at, item.span.begin})).append(grouped(sources, item));
    at = item.span.end;
  }
  result += sources.text({0, at, expr.span.end});
  return expr.items.empty() ? result : "<" + result + ">";
}

std::string grouped(const std::string& expression) {
  const Parsed parsed("show " + expression);
  return parsed.errors.empty() ? grouped(parsed.sources, *parsed.module.statements.at(0).value) : parsed.messages();
}

/// The names that statements declare, with `!` before a broken one.
std::string outline(const std::vector<Stmt>& statements) {
  std::string result;
  for (const Stmt& stmt : statements) {
    result.append(result.empty() ? "" : " ").append(stmt.kind == StmtKind::broken ? "!" : "").append(stmt.name);
    if (!stmt.body.empty()) result += "{" + outline(stmt.body) + "}";
  }
  return result;
}

bool is_broken(const Stmt& stmt) {
  return stmt.kind == StmtKind::broken || std::any_of(stmt.body.begin(), stmt.body.end(), is_broken);
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

TEST_CASE("the library, the cases and the acceptance files parse") {
  for (const Sample& sample : sound_samples()) {
    INFO(sample.path);
    CHECK(Parsed(sample.text).messages().empty());
  }
}

TEST_CASE("operators bind as the reference says") {
  CHECK(grouped("-2^2") == "<-<2^2>>");
  CHECK(grouped("a^b^c") == "<a^<b^c>>");
  CHECK(grouped("a^-b * c") == "<<a^<-b>> * c>");
  CHECK(grouped("a - b - c / d / e") == "<<a - b> - <<c / d> / e>>");
  CHECK(grouped("1..n - 1") == "<1..<n - 1>>");
  CHECK(grouped("not a < b and c or d") == "<<<not <a < b>> and c> or d>");
  CHECK(grouped("if a then b else c + d -> kN") == "<if a then b else <<c + d> -> kN>>");
  CHECK(grouped("-f(x).y[1]") == "<-<<<f(x)>.y>[1]>>");
}

TEST_CASE("a unit ends at the first space") {
  CHECK(grouped("5 kN/m") == "<5 kN/m>");
  CHECK(grouped("5 kN / m") == "<<5 kN> / m>");
  CHECK(grouped("3 m/2") == "<<3 m>/2>");
  CHECK(grouped("5 m^2") == "<5 m^2>");
  CHECK(grouped("5 m ^ 2") == "<<5 m> ^ 2>");
  CHECK(grouped("(x) W/(m²·K)") == "<<(x)> W/(m²·K)>");
  CHECK(grouped("1 inch in xs") == "<<1 inch> in xs>");
}

TEST_CASE("a line continues where the statement cannot end") {
  for (const char* text : {"let a =\n  1 +\n  2", "let a = f(1\n  + 2,\n  3)", "let a = if b\n  then 1\n  else 2",
                           "let a = 1\n  @ \"(6.1)\"", "let a = b ->\n  kN", "require a\n  \"why\"",
                           "clause c(a: Force)\n  \"6.1\"\n{\n}", "if a {\n}\nelse {\n}", "\uFEFFlet a = 1\r\n\r\n"}) {
    INFO(text);
    const Parsed parsed(text);
    CHECK(parsed.messages().empty());
    CHECK(parsed.module.statements.size() == 1);
  }
  CHECK(Parsed("let t = {\n  \"A\" = 1\n  \"B\" = 2\n}").module.statements.at(0).value->items.size() == 2);
}

TEST_CASE("prose, references and text reach the tree") {
  const Parsed parsed("let x = 1 ## not prose\n## One. \r\n# aside\n## Two.\nlet γ = \"a\\\"#\\\\\" @ \"(1)\"");
  const Stmt& stmt = parsed.module.statements.at(1);
  CHECK(stmt.prose == "One.\nTwo.");
  CHECK(stmt.name == "gamma");
  CHECK(parsed.sources.text(stmt.name_span) == "γ");
  CHECK(stmt.value->text == "a\"#\\");
  CHECK(stmt.reference == "(1)");
}

TEST_CASE("a decimal comma is never two values") {
  const auto fixes = [](const std::string& value) {
    std::string result;
    for (const Diagnostic& error : Parsed("let h = " + value).errors) {
      result += "[" + (error.code != "decimal-comma" ? error.message : error.fix ? error.fix->text : "") + "]";
    }
    return result;
  };
  CHECK(fixes("2,5 m") == "[2.5 m]");
  CHECK(fixes("max(0,15 m, 0,2 m)") == "[0.15 m][0.2 m]");
  CHECK(fixes("max(0,85, x)") == "[0.85]");
  CHECK(fixes("(max\n(0,85, x))") == "[0.85]");
  CHECK(fixes("[1,5, 2] m") == "[1.5]");
  CHECK(fixes("(0,5 m, 2 m)") == "[0.5 m]");
  CHECK(fixes("(0, 0, 3,5) m") == "[3.5]");
  CHECK(fixes("xs[max(1,5)]") == "[1.5]");
  // A thousands separator is as likely here, so no fix is offered.
  for (const char* value : {"1,500 kN", "1,000,000 N", "1.000,5 N"}) CHECK(fixes(value) == "[]");
  for (const char* value : {"(0,0,3) m", "(0,0,3 m)", "column[1,0]", "max(0, 85)"}) CHECK(fixes(value).empty());
}

TEST_CASE("one fault gives one error, and the other statements survive") {
  struct Fault {
    std::string text;
    std::size_t line;
    std::string underlined;
    std::string survivors;
  };
  const std::vector<Fault> faults = {
      {"site s {\n  a = 1", 1, "{", "s{a}"},
      {"node A { at = 1", 1, "{", "A{at}"},
      {"for i in x {\n  node A {\n    at = 1\n  node B { at = 2 }\n}", 2, "{", "i{A{at} B{at}}"},
      {"clause c(a: Force,\n  b: Force) \"1\" {\n  let x = 1", 2, "{", "c{x}"},
      {"node A\n  at = 1\n}", 1, "A", "A{at}"},
      {"node A { at = 1 }\n}", 2, "}", "A{at} !"},
      {"node A { at = (1, 2 }", 1, "(", "A{!}"},
      {"let a = max(1, 2\nnode A { }", 1, "(", "!a A"},
      {"node A { at = 0, 0, 3) m }", 1, ")", "A{!}"},
      {"node A at = 1, mass = 2 }", 1, "}", "!A"},
      {"fn f\n  a: Force,\n  b: Force,\n) = a", 4, ")", "!f"},
      {"let a = (1]", 1, "]", "!a"},
      {"let a = f(\"abc)", 1, "\"abc)", "!a"},
      {"node A { a = \"abc }", 1, "\"abc }", "A{!}"},
      {"let a = “abc”", 1, "“", "!a"},
      {"let a = 1 +", 1, "+", "!a"},
      {"let a =\nnode A { }", 1, "=", "!a A"},
      {"node A {\n  a =\n  b = 2\n}", 2, "=", "A{! b}"},
      {"node A { a = 2,5 t, b = 1 }", 1, "2,5 t", "A{! b}"},
      {"node A { a: 5 }", 1, ":", "A{!}"},
      {"for i in [1,2] { node A { } }", 1, "1,2", "i{A}"},
      {"if a = 1 { node A { } }", 1, "=", "{A}"},
      {"let a = 1\n  + 2", 2, "+", "a !"},
      {"lett a = 1", 1, "lett", "!a"},
      {"let in = 1", 1, "in", "!"},
      {"let a = 2 ** 3", 1, "**", "!a"},
      {"let a = if b then 1", 1, "1", "!a"},
      {"let a = 1e999", 1, "1e999", "a"},
      {"let a = { b = , c = 1 }", 1, ",", "a"},
      {"fn f(x) = x", 1, ")", "!f"},
  };
  for (const Fault& fault : faults) {
    const Parsed parsed(fault.text + "\nlet z = 1\n");
    INFO(fault.text << "\n" << parsed.messages());
    CHECK(outline(parsed.module.statements) == fault.survivors + " z");
    REQUIRE(parsed.errors.size() == 1);
    CHECK(parsed.sources.text(parsed.errors[0].span()) == fault.underlined);
    CHECK(parsed.sources[0].position(parsed.errors[0].span().begin).line == fault.line);
  }
}

TEST_CASE("independent faults are all reported") {
  const Parsed parsed("let a = * 1\nnode A {\n  b = )\n  c = 1\n  d = 1 2\n}\nlet e = 1;");
  CHECK(parsed.errors.size() == 4);
  CHECK(outline(parsed.module.statements) == "!a A{! c !} !e");
}

TEST_CASE("no damaged file loses a statement without an error") {
  std::mt19937 random(1);
  for (const Sample& sample : samples_in("stdlib/core")) {
    const Parsed sound(sample.text);
    const std::vector<Token> tokens = sound.tokens();
    for (int trial = 0; trial < 40; ++trial) {
      const Span cut = tokens[random() % tokens.size()].span;
      const std::string_view put = trial % 2 == 0 ? "" : tokens[random() % tokens.size()].text;
      const Parsed damaged(std::string(sample.text).replace(cut.begin, cut.end - cut.begin, put));
      INFO(sample.path << " at " << cut.begin << ": " << put);
      const std::vector<Stmt>& statements = damaged.module.statements;
      if (damaged.errors.empty()) CHECK(std::none_of(statements.begin(), statements.end(), is_broken));
    }
  }
}

TEST_CASE("depth ends at a stated limit") {
  const auto shapes = [](std::size_t chain, std::size_t nest) {
    return std::vector<std::string>{"show 1" + repeated(" + 1", chain),
                                    "show 1" + repeated("^1", chain),
                                    "show " + repeated("-", chain) + "1",
                                    "show " + repeated("not ", chain) + "a",
                                    "show a" + repeated(".b", chain),
                                    "show a" + repeated("[1]", chain),
                                    "show " + repeated("if a then 1 else ", chain) + "2",
                                    "let a: Length" + repeated("*Length", chain) + " = 1",
                                    repeated("if a { } else ", chain / 2) + "{ }",
                                    "show " + repeated("(", nest) + "1" + repeated(")", nest),
                                    repeated("a {", nest) + repeated("}", nest)};
  };
  for (const std::string& text : shapes(990, 200)) CHECK(Parsed(text).messages().empty());
  std::vector<std::string> refused = shapes(20000, 20000);
  refused.push_back(repeated("a {\n", 20000));
  refused.push_back("show " + repeated("(", 100) + "1" + repeated(repeated(" + 1", 100) + ")", 100));
  for (const std::string& text : refused) {
    const Parsed parsed(text);
    INFO(text.substr(0, 40));
    REQUIRE(parsed.errors.size() == 1);
    CHECK(parsed.errors[0].code == "limit");
  }
  CHECK(Parsed("show [" + repeated("-1, ", 5000) + "]").messages().empty());
}

TEST_CASE("an expression is read on its own") {
  const auto errors = [](const std::string& text) {
    Sources sources;
    Diagnostics diagnostics;
    NodeId next_id = 0;
    const Expr expr = parse_expression(sources, sources.add({"argument", text}), next_id, diagnostics);
    CHECK((expr.kind == ExprKind::error) == diagnostics.has_errors());
    return diagnostics.sorted().size();
  };
  CHECK(errors("column[1, 0].length -> mm\n") == 0);
  for (const char* text : {"", "1 +", "2,5 m", "f(1", "let a = 1"}) CHECK(errors(text) == 1);
  CHECK(errors(repeated("-", 5000) + "1") == 1);
  CHECK(errors(repeated("(", 5000)) == 1);
}

TEST_CASE("a long body reads as the same statements do in a file") {
  const std::string lines = repeated("## Note\nload a { F = (1, 2) kN }, x = 1\n", 500);
  const Module alone = Parsed(lines).module;
  for (const char* heading : {"case G[1]", "check c", "for i in [{ a = 1 }]", "template t(a: Length)", "if true"}) {
    INFO(heading);
    Parsed whole(std::string(heading) + " {\nfor j in 1..2 {\n" + lines + "}\n}\n");
    REQUIRE(whole.messages().empty());
    const Module inner{0, std::move(whole.module.statements.at(0).body.at(0).body)};
    CHECK(inner.statements.size() == 1000);
    CHECK(inner.statements.at(998).prose == "Note");
    CHECK(same_tree(inner, alone));
  }
}

TEST_CASE("a fault in a long body is told once, and spoils one statement") {
  const std::string lines = repeated("x = 1\n", 600);
  const Parsed broken("case G {\n" + lines + "let y = 1 2\n" + lines + "}\n");
  CHECK(broken.errors.size() == 1);
  CHECK(outline(broken.module.statements) == "G{" + repeated("x ", 600) + "!y" + repeated(" x", 600) + "}");
  CHECK(Parsed("case G {\n" + lines + "y = 1,, z = 1\n}\n").errors.size() == 1);
  CHECK(Parsed("case G {\n" + lines + "y = 1e999\n}\n").errors.size() == 1);
}

TEST_CASE("characters of one to four bytes are read whole") {
  const Parsed parsed("\uFEFFlet aβ𝛾 = 1 ≤ 2 🙂");
  std::string words;
  for (const Token& token : parsed.tokens()) words.append(token.text).append("|");
  CHECK(words == "let|aβ𝛾|=|1|≤|2|🙂|");
  CHECK(parsed.errors.size() == 1);
}

TEST_CASE("an archived library reads back the same") {
  Diagnostics diagnostics;
  const Library library = parse_library(STRUCT_SOURCE_DIR "/stdlib", diagnostics);
  const std::string bytes = archive(library);
  const Library copy = unarchive(bytes);
  REQUIRE_FALSE(library.modules.empty());
  REQUIRE(copy.modules.size() == library.modules.size());
  CHECK(copy.node_count == library.node_count);
  for (std::uint32_t i = 0; i < library.sources.size(); ++i) {
    CHECK(same_tree(copy.modules[i], library.modules[i]));
    CHECK(copy.sources[i].name() == library.sources[i].name());
    CHECK(copy.sources[i].text() == library.sources[i].text());
    CHECK(copy.sources[i].library());
  }
  const std::string again = archive(copy);
  CHECK((archive(unarchive(again)) == again));
}

}  // namespace
}  // namespace structlang::syntax
