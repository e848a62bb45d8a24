#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "eval/evaluator.hpp"
#include "eval/format.hpp"

namespace structlang::eval {
namespace {

/// The utilisation of a clause in which no `verify` applies.
constexpr double unverified = -1;

}  // namespace

bool contains(const std::vector<Stmt>& body, StmtKind kind) {
  return std::any_of(body.begin(), body.end(), [&](const Stmt& stmt) {
    const bool nests = stmt.kind == StmtKind::loop || stmt.kind == StmtKind::branch;
    return stmt.kind == kind || (nests && (contains(stmt.body, kind) || contains(stmt.otherwise, kind)));
  });
}

std::string full_reference(const std::string& of_clause, const std::string& own) {
  if (own.empty() || of_clause.empty()) return own + of_clause;
  const std::size_t standard = of_clause.starts_with("EN ") ? of_clause.find(' ', 3) : std::string::npos;
  const bool numbered = std::isdigit(static_cast<unsigned char>(own[0])) != 0 || own.starts_with("Table ") ||
                        own.starts_with("Figure ") || own.starts_with("Annex ");
  if (numbered && standard != std::string::npos) return of_clause.substr(0, standard + 1) + own;
  if (own[0] == '(') return of_clause + " " + own;
  return own.find("EN ") != std::string::npos ? own : of_clause + ", " + own;
}

Value Evaluator::guarded(Value value, const Value& guard) {
  if (!guard.varies()) return value;
  if (value.scalar()) {
    value.reg = tape_->emit(Code::add, register_of(value), guard.reg);
  } else if (value.kind == ValueKind::block || value.kind == ValueKind::record) {
    value.reg = value.varies() ? tape_->emit(Code::add, value.reg, guard.reg) : guard.reg;
  } else {
    throw Unbatchable{};
  }
  return value;
}

Value Evaluator::insist(const Value& test, const std::function<Failure()>& otherwise) {
  if (test.varies()) return operate(Code::guard, test);
  if (test.number == 0) throw otherwise();
  return {};
}

void Evaluator::vet_choice(const Symbol& parameter, const Value& value, Frame& frame) {
  const Expr& written = *parameter.stmt->extra;
  std::vector<Value> chosen;
  flatten_into(value, chosen);
  if (chosen.empty()) return;
  const Value choices = evaluate(written, frame);
  const bool table = choices.kind == ValueKind::table;
  for (const Value& each : chosen) {
    const auto matches = [&](const Value& choice) { return same_text(choice.text(), each.text()); };
    if (table ? choices.find(each.text()) != nullptr
              : std::any_of(choices.values().begin(), choices.values().end(), matches))
      continue;
    std::vector<std::string> names;
    std::vector<std::string> shown;
    for (std::size_t i = 0; i < choices.values().size(); ++i) {
      const Value& choice = choices.values()[i];
      names.push_back(table ? choices.items().names[i] : choice.text());
      shown.push_back("\"" + names.back() + "\"");
      if (table && choice.scalar()) shown.back() += " (" + format_value(choice, note(written).type->element) + ")";
    }
    constexpr std::size_t most_shown = 16;
    if (shown.size() > most_shown) {
      shown[most_shown - 1] = fmt::format("{} others", shown.size() - most_shown + 1);
      shown.resize(most_shown);
    }
    const Span place = argument_place(parameter, frame);
    Diagnostic diagnostic = error_at(
        place, "choice",
        fmt::format("\"{}\" is not a choice for `{}`; {}", each.text(), parameter.name,
                    names.empty() ? fmt::format("`{}` has none in the annex \"{}\"", source(written.span), annex_name())
                                  : "it takes " + listed(shown)));
    const std::string nearest = closest_name(each.text(), names);
    const std::size_t at = place.known() ? source(place).find("\"" + each.text() + "\"") : std::string::npos;
    if (nearest.empty() || at == std::string::npos || each.text().size() < 3)
      throw Failure::error(std::move(diagnostic));
    const std::uint32_t begin = place.begin + static_cast<std::uint32_t>(at);
    throw Failure::error(std::move(diagnostic)
                             .offering({place.file, begin, begin + static_cast<std::uint32_t>(each.text().size()) + 2},
                                       "\"" + nearest + "\""));
  }
}

Value Evaluator::vet(const Symbol& parameter, Frame& frame) {
  const Value value = force(parameter, frame);
  if (parameter.stmt->extra) vet_choice(parameter, value, frame);
  Value valid;
  for (const Stmt& rule : parameter.stmt->body) {
    // A warning is about what the user wrote, and not about what the library works out and passes on.
    if (rule.kind == StmtKind::expectation && frame.argument(parameter) != nullptr &&
        !program_.sources.is_users(argument_place(parameter, frame)))
      continue;
    const auto complaint = [&] {
      const std::string message = rule.extra ? evaluate(*rule.extra, frame).text()
                                             : fmt::format("`{}` does not hold", source(rule.value->span));
      return error_at(argument_place(parameter, frame), "out-of-range", message)
          .saying(fmt::format("{} is {}", parameter.name, format_value(fixed(value), parameter.type)));
    };
    const Value test = evaluate(*rule.value, frame);
    if (rule.kind == StmtKind::requirement) {
      valid = guarded(valid, insist(test, [&] { return Failure::error(complaint()); }));
    } else if (!test.varies() && test.number == 0) {
      Diagnostic warning = complaint();
      warning.severity = Severity::warning;
      warning.code = "unusual-value";
      warning.labels.front().span = place_of(frame, parameter.name);
      diagnostics_.add(std::move(warning));
    }
  }
  return valid;
}

Value Evaluator::guard(Frame& frame) {
  // The tests read the block's own fields.
  if (frame.guard.state == Slot::State::running) return {};
  const Symbol& kind = frame.kind();
  return once(frame.guard, frame.origin(), kind.name, [&] {
    try {
      Value valid;
      for (const Symbol* parameter : kind.parameters) {
        if (kind.kind == SymbolKind::templ || !parameter->has_guards() || frame.argument(*parameter) == nullptr)
          continue;
        const bool vetted_by_force =
            frame.slot(parameter->slot).state == Slot::State::empty && parameter->stmt->body.empty();
        if (vetted_by_force)
          force(*parameter, frame);
        else
          valid = guarded(valid, vet(*parameter, frame));
      }
      return guarded(valid, requirements(kind.stmt->body, frame, kind));
    } catch (Failure& failure) {
      failure.anchor(program_.sources, frame.origin());
      throw;
    }
  });
}

Value Evaluator::requirements(const std::vector<Stmt>& body, Frame& frame, const Symbol& owner) {
  Value valid;
  for (const Stmt& stmt : body) {
    if (stmt.kind == StmtKind::broken || note(stmt).faulty) throw Failure{};
    if (stmt.kind == StmtKind::requirement) {
      valid = guarded(valid, insist(evaluate(*stmt.value, frame), [&] {
                        const std::string reason = stmt.extra
                                                       ? fixed(evaluate(*stmt.extra, frame)).text()
                                                       : fmt::format("`{}` does not hold", source(stmt.value->span));
                        return Failure::not_covered(stmt.value->span, reason,
                                                    full_reference(owner.stmt->reference, stmt.reference));
                      }));
    } else if (stmt.kind == StmtKind::loop && contains(stmt.body, StmtKind::requirement)) {
      for (const Value& pass : passes(stmt, frame)) valid = guarded(valid, requirements(stmt.body, *pass.frame, owner));
    } else if (stmt.kind == StmtKind::branch &&
               (contains(stmt.body, StmtKind::requirement) || contains(stmt.otherwise, StmtKind::requirement))) {
      valid = guarded(valid, choose(
                                 evaluate(*stmt.value, frame),
                                 [&] { return requirements(stmt.body, arm(stmt, true, frame), owner); },
                                 [&] { return requirements(stmt.otherwise, arm(stmt, false, frame), owner); }));
    }
  }
  return valid;
}

Value Evaluator::clause_utilisation(Frame& frame) {
  const Stmt& clause = *frame.kind().stmt;
  const Tally nesting(calls_);
  if (calls_ > limits::nested_calls)
    throw Failure::error(
        error_at(frame.origin(), "limit", fmt::format("calls of `{}` pass the limit of 2,000 deep", clause.name)));
  const Value largest = verifications(clause.body, frame);
  return guarded(largest, insist(operate(Code::at_most, Value::of(0), largest), [&] {
                   return Failure::not_covered(
                       clause.name_span, fmt::format("no `verify` of `{}` applies", clause.name), clause.reference);
                 }));
}

Value Evaluator::verifications(const std::vector<Stmt>& body, Frame& frame) {
  Value largest = Value::of(unverified);
  for (const Stmt& stmt : body) {
    if (stmt.kind == StmtKind::verification) {
      largest = operate(Code::max, largest, utilisation(*stmt.value, frame));
    } else if (stmt.kind == StmtKind::loop && contains(stmt.body, StmtKind::verification)) {
      for (const Value& pass : passes(stmt, frame))
        largest = operate(Code::max, largest, verifications(stmt.body, *pass.frame));
    } else if (stmt.kind == StmtKind::branch &&
               (contains(stmt.body, StmtKind::verification) || contains(stmt.otherwise, StmtKind::verification))) {
      largest =
          operate(Code::max, largest,
                  choose(
                      evaluate(*stmt.value, frame), [&] { return verifications(stmt.body, arm(stmt, true, frame)); },
                      [&] { return verifications(stmt.otherwise, arm(stmt, false, frame)); }));
    }
  }
  largest.unit = nullptr;
  return largest;
}

Value Evaluator::utilisation(const Expr& verified, Frame& frame) {
  if (note(verified).type == nullptr || note(verified).faulty) throw Failure{};
  const auto part = [&](std::size_t i) { return utilisation(verified.items[i], frame); };
  if (verified.kind == ExprKind::group) return part(0);
  if (verified.kind == ExprKind::conditional)
    return choose(
        evaluate(verified.items[0], frame), [&] { return part(1); }, [&] { return part(2); });
  if (verified.kind == ExprKind::binary && (verified.op == Op::both || verified.op == Op::either)) {
    const Value first = part(0);
    return operate(verified.op == Op::both ? Code::max : Code::min, first, part(1));
  }
  if (verified.kind == ExprKind::binary && verified.op >= Op::less && verified.op <= Op::at_least) {
    Value effect = evaluate(verified.items[0], frame);
    Value limit = evaluate(verified.items[1], frame);
    if (verified.op == Op::greater || verified.op == Op::at_least) std::swap(effect, limit);
    const Value met =
        operate(verified.op == Op::less || verified.op == Op::greater ? Code::less : Code::at_most, effect, limit);
    const Value ratio = operate(Code::min, operate(Code::ratio, effect, limit), Value::of(1e300));
    // The comparison decides, so rounding can never turn a failure into a utilisation of 1.
    return checked(select(met, operate(Code::min, ratio, Value::of(1)), operate(Code::max, ratio, Value::of(1 + 1e-9))),
                   verified, effect, limit);
  }
  const Value value = evaluate(verified, frame);
  if (value.kind != ValueKind::block) return select(value, Value::of(0), Value::of(no_ratio));
  return read(value, *value.frame->scope->own(semantics::Space::values, "utilisation"));
}

}  // namespace structlang::eval
