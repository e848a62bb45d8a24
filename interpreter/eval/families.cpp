#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "eval/evaluator.hpp"
#include "eval/format.hpp"

namespace structlang::eval {
namespace {

std::string key_of(const std::vector<Value>& index) {
  std::string key;
  for (const Value& each : index) key.append(identity(each)).push_back('\n');
  return key;
}

bool numbered(const Value& block) {
  const std::vector<Value>& index = block.frame->index;
  return std::all_of(index.begin(), index.end(), [](const Value& each) { return each.scalar(); });
}

bool earlier(const Value& a, const Value& b) {
  return std::lexicographical_compare(a.frame->index.begin(), a.frame->index.end(), b.frame->index.begin(),
                                      b.frame->index.end(),
                                      [](const Value& x, const Value& y) { return x.number < y.number; });
}

/// Finds a designation under any of its spellings. The spellings are worked out only when the text is not found as
/// written.
const Value* designated(const Value& family, const std::string& text) {
  const Items& items = family.items();
  if (const auto exact = items.places.find(key_of({Value::of(text)})); exact != items.places.end())
    return &items.values[exact->second];
  if (items.places.size() == items.values.size()) {
    for (std::size_t i = 0; i < items.values.size(); ++i) {
      const Value& key = items.values[i].frame->index[0];
      if (key.kind == ValueKind::text) items.places.try_emplace("~" + designation_key(key.text()), i);
    }
  }
  const auto found = items.places.find("~" + designation_key(text));
  return found == items.places.end() ? nullptr : &items.values[found->second];
}

/// The expression that gives a let or a parameter its value, and the frame in which it is evaluated.
std::pair<const Expr*, Frame*> definition_of(const Symbol& symbol, Frame& home) {
  if (symbol.kind == SymbolKind::parameter && home.argument(symbol) != nullptr)
    return {home.argument(symbol), home.caller};
  return {symbol.kind == SymbolKind::let || symbol.kind == SymbolKind::parameter ? symbol.value : nullptr, &home};
}

}  // namespace

void Evaluator::follow(const semantics::Path& path, std::size_t step, Frame& frame, std::vector<Value>& found) {
  const Stmt& stmt = *path[step].stmt;
  if (stmt.kind == StmtKind::block) {
    found.push_back(Value::block(instance(stmt, frame)));
  } else if (stmt.kind == StmtKind::loop) {
    for (const Value& pass : passes(stmt, frame)) follow(path, step + 1, *pass.frame, found);
  } else if (holds(*stmt.value, frame) != path[step].otherwise) {
    follow(path, step + 1, arm(stmt, !path[step].otherwise, frame), found);
  }
}

Value Evaluator::family(const Symbol& symbol, Frame& frame) {
  Items items;
  for (const semantics::Path& path : symbol.declarations) follow(path, 0, frame, items.values);
  if (std::all_of(items.values.begin(), items.values.end(), numbered) &&
      !std::is_sorted(items.values.begin(), items.values.end(), earlier))
    std::stable_sort(items.values.begin(), items.values.end(), earlier);
  for (std::size_t i = 0; i < items.values.size(); ++i) {
    const Frame& block = *items.values[i].frame;
    const auto [place, fresh] = items.places.try_emplace(key_of(block.index), i);
    if (fresh) continue;
    Diagnostic twice =
        error_at(block.origin(), "duplicate-name", fmt::format("`{}` is declared twice", block_name(block)));
    const Span first = items.values[place->second].frame->origin();
    if (first == block.origin())
      throw Failure::error(
          std::move(twice).hinting("a block in a loop needs an index that differs in each pass, as in name[i]"));
    throw Failure::error(std::move(twice).saying("again here").also(first, "first here"));
  }
  if (!symbol.stmt->index.empty()) return Value::of(ValueKind::list, std::move(items));
  if (!items.values.empty()) return items.values[0];
  throw Failure::error(
      error_at({}, "unknown-name",
               fmt::format("there is no `{}`, because the `if` or `for` round it does not reach it", symbol.name)));
}

Value Evaluator::family_index(const Expr& expr, const Value& family, Frame& frame) {
  std::vector<Value> index;
  index.reserve(expr.items.size() - 1);
  for (std::size_t i = 1; i < expr.items.size(); ++i)
    index.push_back(expr.items[i].kind == ExprKind::star ? Value::of("*") : fixed(evaluate(expr.items[i], frame)));
  const Items& items = family.items();
  if (note(expr).flat) {
    std::vector<Value> found;
    for (const Value& block : items.values) {
      bool matches = true;
      for (std::size_t i = 0; matches && i < index.size(); ++i) {
        const Value& own = block.frame->index[i];
        matches = expr.items[i + 1].kind == ExprKind::star || (own.kind == index[i].kind && same_value(own, index[i]));
      }
      if (matches) found.push_back(block);
    }
    const auto is_star = [](const Expr& subscript) { return subscript.kind == ExprKind::star; };
    if (!found.empty() || std::all_of(expr.items.begin() + 1, expr.items.end(), is_star))
      return Value::list(std::move(found));
  } else if (const auto place = items.places.find(key_of(index)); place != items.places.end()) {
    return items.values[place->second];
  } else if (index.size() == 1 && index[0].kind == ValueKind::text) {
    return catalogue_entry({family}, index[0].text(), expr.items[1], frame);
  }
  std::string wanted = index_text(index);
  for (std::size_t at = wanted.find("\"*\""); at != std::string::npos; at = wanted.find("\"*\""))
    wanted.replace(at, 3, "*");
  const std::string name = source(expr.items[0].span);
  throw Failure::error(error_at(expr.span, "index", fmt::format("there is no `{}{}`", name, wanted))
                           .hinting(items.values.empty() ? "the family is empty"
                                                         : fmt::format("the family runs from {0}{1} to {0}{2}", name,
                                                                       index_text(items.values.front().frame->index),
                                                                       index_text(items.values.back().frame->index))));
}

Span Evaluator::literal_place(const Expr& expr, Frame& frame) {
  if (expr.kind == ExprKind::group) return literal_place(expr.items[0], frame);
  if (expr.kind == ExprKind::conditional) return literal_place(expr.items[holds(expr.items[0], frame) ? 1 : 2], frame);
  if (expr.kind == ExprKind::index) {
    if (note(expr.items[0]).type->arity == 1) return literal_place(expr.items[1], frame);
    // An element of a list or a table that is written out.
    const Symbol* holder = expr.items[0].kind == ExprKind::name ? note(expr.items[0]).symbol : nullptr;
    const auto [written, home] =
        holder != nullptr ? definition_of(*holder, frame.outer(holder->scope)) : std::pair{expr.items.data(), &frame};
    if (written == nullptr || (written->kind != ExprKind::list && written->kind != ExprKind::table) ||
        note(expr.items[0]).type->depth() > 1)
      return expr.span;
    const Value all = evaluate(expr.items[0], frame);
    const Value key = evaluate(expr.items[1], frame);
    const Value* found = all.kind == ValueKind::table
                             ? all.find(key.text())
                             : &all.values().at(static_cast<std::size_t>(std::lround(key.number)) - 1);
    return all.values().size() == written->items.size()
               ? literal_place(written->items[static_cast<std::size_t>(found - all.values().data())], *home)
               : expr.span;
  }
  const Symbol* symbol = note(expr).symbol;
  if (symbol == nullptr || symbol->annex != nullptr) return expr.span;
  const bool of_block = expr.kind == ExprKind::field && note(expr.items[0]).type->is(semantics::TypeKind::block);
  if (expr.kind != ExprKind::name && !of_block) return expr.span;
  const auto [written, home] =
      definition_of(*symbol, of_block ? *evaluate(expr.items[0], frame).frame : frame.outer(symbol->scope));
  return written != nullptr ? literal_place(*written, *home) : expr.span;
}

Value Evaluator::catalogue_entry(const std::vector<Value>& families, const std::string& text, const Expr& expr,
                                 Frame& frame) {
  std::vector<std::string> names;
  for (const Value& family : families) {
    if (const Value* found = designated(family, text)) return *found;
  }
  std::string kind = "block";
  for (const Value& family : families) {
    for (const Value& block : family.values()) {
      kind = block.frame->kind().name;
      if (block.frame->index[0].kind == ValueKind::text) names.push_back(block.frame->index[0].text());
    }
  }
  std::vector<std::string> nearest = nearest_designations(text, names);
  for (std::string& each : nearest) each = "\"" + each.append("\"");
  const Span place = literal_place(expr, frame);
  Diagnostic diagnostic = error_at(place, "unknown-entry",
                                   fmt::format("there is no {} \"{}\"{}", kind, text,
                                               nearest.empty() ? "" : "; the nearest are " + listed(nearest, "and")));
  throw Failure::error(
      std::move(diagnostic)
          .offering(place, !nearest.empty() && source(place) == "\"" + text + "\"" ? nearest.front() : ""));
}

}  // namespace structlang::eval
