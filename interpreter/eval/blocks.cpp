#include <fmt/format.h>

#include <set>

#include "eval/evaluator.hpp"
#include "eval/format.hpp"
#include "eval/steps.hpp"

namespace structlang::eval {
namespace {

bool leads_to(const semantics::Program& program, const Stmt& stmt, const Symbol& kind, std::set<const Symbol*>& seen) {
  const auto any_in = [&](const std::vector<Stmt>& body) {
    return std::any_of(body.begin(), body.end(),
                       [&](const Stmt& inner) { return leads_to(program, inner, kind, seen); });
  };
  if (stmt.kind == StmtKind::loop || stmt.kind == StmtKind::branch) return any_in(stmt.body) || any_in(stmt.otherwise);
  const Symbol* own = program.note(stmt).symbol;
  if (stmt.kind != StmtKind::block || own == nullptr) return false;
  return own == &kind || (program.note(stmt).scope != nullptr && any_in(stmt.body)) ||
         (seen.insert(own).second && any_in(own->stmt->body));
}

}  // namespace

bool Evaluator::is_sweep(const Stmt& stmt) const {
  return stmt.kind == StmtKind::loop && note(*stmt.value).type != nullptr &&
         note(*stmt.value).type->is(semantics::TypeKind::cases);
}

Frame& Evaluator::instance(const Stmt& block, Frame& frame) {
  const Note& known = note(block);
  if (known.faulty || known.binding == nullptr) throw Failure{};
  return *once(frame.slot(known.slot), block.head(), block.name.empty() ? block.kind_name : block.name, [&] {
            std::size_t depth = 0;
            for (const Frame* outer = &frame; outer != nullptr;
                 outer = outer->caller != nullptr ? outer->caller : outer->parent)
              depth += outer->block != nullptr ? 1 : 0;
            if (depth >= limits::nested_blocks)
              throw Halt{error_at(block.head(), "limit", "templates hold each other beyond the limit of 200 deep")};
            limit_frames(frames_, block.head());
            std::unique_ptr<Frame> made = new_frame(known.symbol->inner, &frame.outer(known.symbol->scope));
            made->index.reserve(block.index.size());
            for (const Expr& subscript : block.index) made->index.push_back(fixed(evaluate(subscript, frame)));
            made->caller = known.scope != nullptr ? &frame.adopt(new_frame(known.scope, &frame)) : &frame;
            made->binding = known.binding;
            made->block = &block;
            return Value::block(frame.adopt(std::move(made)));
          }).frame;
}

std::unique_ptr<Frame> Evaluator::pass_for(const Stmt& loop, Value row, Frame& frame) {
  std::unique_ptr<Frame> pass = new_frame(note(loop).scope, &frame);
  pass->set(0, std::move(row));
  return pass;
}

const std::vector<Value>& Evaluator::passes(const Stmt& loop, Frame& frame) {
  if (note(loop).faulty || is_sweep(loop)) throw Failure{};
  return once(frame.slot(note(loop).slot), loop.value->span, loop.name,
              [&] {
                const Value list = evaluate(*loop.value, frame);
                limit_frames(frames_ + list.values().size(), loop.value->span);
                std::vector<Value> all;
                all.reserve(list.values().size());
                for (const Value& item : list.values())
                  all.push_back(Value::block(frame.adopt(pass_for(loop, item, frame))));
                return Value::list(std::move(all));
              })
      .values();
}

Frame& Evaluator::arm(const Stmt& branch, bool taken, Frame& frame) {
  const Note& known = note(branch);
  Slot& slot = frame.slot(known.slot + (taken ? 0 : 1));
  if (slot.value.frame == nullptr)
    slot.value = Value::block(frame.adopt(new_frame(taken ? known.scope : known.otherwise, &frame)));
  return *slot.value.frame;
}

bool Evaluator::may_hold(const Stmt& stmt, const Symbol& kind) {
  if (stmt.kind != StmtKind::block && stmt.kind != StmtKind::loop && stmt.kind != StmtKind::branch) return false;
  // Blocks that have only attributes share the answer of their template, which keeps it short in a long file.
  const Symbol* own = stmt.kind == StmtKind::block ? note(stmt).symbol : nullptr;
  const bool plain = own != nullptr && note(stmt).scope == nullptr;
  const auto [place, fresh] = holders_.try_emplace({plain ? own->stmt : &stmt, &kind});
  if (!fresh) return place->second;
  std::set<const Symbol*> seen;
  return place->second = !is_sweep(stmt) && leads_to(program_, stmt, kind, seen);
}

void Evaluator::gather(const std::vector<Stmt>& body, Frame& frame, const Symbol& kind, std::vector<Value>& found) {
  for (const Stmt& stmt : body) {
    if (!may_hold(stmt, kind)) continue;
    if (stmt.kind == StmtKind::loop) {
      for (const Value& pass : passes(stmt, frame)) gather(stmt.body, *pass.frame, kind, found);
    } else if (stmt.kind == StmtKind::branch) {
      const bool taken = holds(*stmt.value, frame);
      gather(taken ? stmt.body : stmt.otherwise, arm(stmt, taken, frame), kind, found);
    } else {
      Frame& block = instance(stmt, frame);
      if (&block.kind() == &kind) found.push_back(Value::block(block));
      for (Value& inner : blocks_in(block, kind)) found.push_back(std::move(inner));
    }
  }
}

std::vector<Value> Evaluator::blocks_in(Frame& block, const Symbol& kind) {
  std::vector<Value> found;
  try {
    if (block.block != nullptr && note(*block.block).scope != nullptr)
      gather(block.block->body, *block.caller, kind, found);
    const std::vector<Stmt>& body = block.kind().stmt->body;
    if (std::any_of(body.begin(), body.end(), [&](const Stmt& stmt) { return may_hold(stmt, kind); })) {
      guard(block);
      gather(body, block, kind, found);
    }
  } catch (Failure& failure) {
    failure.anchor(program_.sources, block.origin());
    throw;
  }
  return found;
}

const std::vector<Value>& Evaluator::blocks(const Symbol& kind) {
  return once(blocks_[&kind], {}, "the list of " + kind.name + " blocks",
              [&] {
                std::vector<Value> found;
                for (const syntax::Module& module : program_.modules) {
                  for (const Stmt& stmt : module.statements) {
                    if (stmt.kind == StmtKind::broken &&
                        (stmt.kind_name == kind.name || source(stmt.span).starts_with(kind.name)))
                      throw Failure{};
                  }
                  gather(module.statements, file_, kind, found);
                }
                return Value::list(std::move(found));
              })
      .values();
}

Value Evaluator::single(const Symbol& kind, Frame& frame) {
  const std::vector<Value>& all = blocks(kind);
  if (all.size() > 1) {
    throw Failure::error(
        error_at(all[1].frame->origin(), "duplicate-name", fmt::format("a design has only one `{}`", kind.name))
            .saying("again here")
            .also(all[0].frame->origin(), "first here")
            .hinting("put all its attributes in one block"));
  }
  if (all.size() == 1) return all[0];
  Frame& home = frame.outer(kind.scope);
  Slot& slot = home.slot(kind.slot);
  if (slot.value.frame == nullptr) slot.value = Value::block(home.adopt(new_frame(kind.inner, &home)));
  return slot.value;
}

}  // namespace structlang::eval
