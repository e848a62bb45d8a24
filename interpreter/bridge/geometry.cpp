#include "bridge/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/builder_surfaces.hpp"

namespace structlang::bridge {
namespace {

void limit_count(eval::Evaluator& evaluator, const std::string& kind) {
  constexpr std::size_t most_blocks = 250'000;
  const auto& all = blocks_of(evaluator, kind);
  if (all.size() <= most_blocks) return;
  throw eval::Halt{error_at(evaluator.place_of(*all[most_blocks].frame, {}), "limit",
                            fmt::format("the model has {} {}s, and passes the limit of 250,000", all.size(), kind))};
}

std::string point_called(const Geometry& geometry, model::Vec3 at) {
  for (std::size_t i = 0; i < geometry.nodes.size(); ++i) {
    if (norm(geometry.node_points[i] - at) <= model::join_tolerance)
      return fmt::format("node `{}` at {}", eval::block_name(*geometry.nodes[i]), model::point_name(at));
  }
  return "the point " + model::point_name(at);
}

Failure explain(const model::BuildProblem& problem, const Geometry& geometry, const std::vector<Frame*>& supports,
                eval::Evaluator& evaluator) {
  using Kind = model::BuildProblem::Kind;
  if (problem.kind == Kind::line_unreached)
    return Block(evaluator, *geometry.line_supports[problem.index])
        .error({}, "this support lies on no shell at " + model::point_name(problem.at),
               "its line must lie in the plane of a shell's corners; members are held by `support`");
  if (problem.kind == Kind::line_differs)
    return Block(evaluator, *geometry.line_supports[problem.index])
        .error({}, "the supports at " + point_called(geometry, problem.at) + " differ in their axes or their contact");
  if (problem.kind == Kind::support_unreached)
    return Block(evaluator, *supports[problem.index])
        .error("at", "no member reaches the support at " + point_called(geometry, problem.at));
  if (problem.kind == Kind::supports_differ)
    return Block(evaluator, *supports[problem.index])
        .error("at", "the supports at " + point_called(geometry, problem.at) + " differ in their axes or their contact",
               "write them as one support");
  const Block member(evaluator, *geometry.members[problem.index]);
  const std::string at = model::point_name(problem.at);
  switch (problem.kind) {
    case Kind::ends_coincide:
      return member.error({}, fmt::format("the ends of member `{}` coincide, at {}", member.name(), at),
                          "points within 1 mm are one node");
    case Kind::members_overlap: {
      const Block other(evaluator, *geometry.members[problem.other]);
      Failure failure = member.error(
          {}, fmt::format("members `{}` and `{}` lie on top of each other, at {}", other.name(), member.name(), at));
      if (other.place() != member.place()) failure.diagnostic.labels.push_back({other.place(), "the other member"});
      return failure;
    }
    case Kind::out_of_plane:
      return member.error({}, fmt::format("member `{}` leaves the plane of the frame", member.name()),
                          "leave out `plane` in `analysis` for a 3D frame");
    case Kind::nodes_too_close:
      return member.error({},
                          fmt::format("two nodes that are just apart both meet member `{}` at {}", member.name(), at),
                          "move them onto its axis");
    default: return member.error({}, fmt::format("member `{}` lies too far from the origin", member.name()));
  }
}

}  // namespace

Block analysis_settings(eval::Evaluator& evaluator) {
  return {evaluator, *evaluator
                          .force(*evaluator.program().library_scope->own(semantics::Space::values, "analysis"),
                                 evaluator.library())
                          .frame};
}

const std::vector<Value>& blocks_of(eval::Evaluator& evaluator, std::string_view kind) {
  return evaluator.blocks(*evaluator.program().library_kind(kind));
}

std::size_t Geometry::node(model::Vec3 at, const Block& user, std::string_view field) const {
  if (const std::optional<std::size_t> found = built.node_at(at)) return *found;
  if (!shells.empty())
    throw user.error(field, "no member or shell has a node at " + point_called(*this, at),
                     "a point inside a member or a shell needs a `node` there");
  throw user.error(field, "no member reaches " + point_called(*this, at),
                   "a point inside a member needs a `node` there");
}

double Geometry::position(std::size_t member, const Block& user, std::string_view field) const {
  const model::Member& along = structure().members[member];
  const double at = user.number(field);
  if (at >= -model::join_tolerance && at <= along.length() + model::join_tolerance)
    return std::clamp(at, 0.0, along.length());
  throw user.error(
      field, fmt::format("{} is off member `{}`, which is {} long", metres(at), along.name, metres(along.length())));
}

Geometry read_geometry(eval::Evaluator& evaluator) {
  // With part of the text unread, the model may lack anything, and its faults would be no news.
  if (evaluator.program().faulty) throw Failure{};
  for (const char* kind : {"node", "member", "shell"}) limit_count(evaluator, kind);
  const Block settings = analysis_settings(evaluator);
  const bool shear = settings.flag("shear_deformation");
  const std::string plane = settings.has("plane") ? settings.text("plane") : "";
  model::StructureInput input;
  input.plane = plane.empty()                  ? model::Plane::none
                : eval::same_text(plane, "XZ") ? model::Plane::XZ
                : eval::same_text(plane, "YZ") ? model::Plane::YZ
                                               : model::Plane::XY;
  Geometry geometry;
  Attempts attempts(evaluator);
  input.nodes.reserve(blocks_of(evaluator, "node").size());
  input.members.reserve(blocks_of(evaluator, "member").size());
  for (const Value& each : blocks_of(evaluator, "node")) {
    attempts.run([&] {
      const Block node(evaluator, *each.frame);
      input.nodes.push_back({node.name(), node.vector("at"), node.number("mass")});
      geometry.nodes.push_back(each.frame);
      geometry.node_points.push_back(input.nodes.back().at);
    });
  }
  for (const Value& each : blocks_of(evaluator, "member")) {
    geometry.member_numbers[each.frame] = geometry.members.size();
    geometry.members.push_back(each.frame);
    attempts.run([&] { input.members.push_back(read_member(evaluator, {evaluator, *each.frame}, shear)); });
  }
  std::vector<Frame*> supports;
  for (const Value& each : blocks_of(evaluator, "support")) {
    attempts.run([&] { read_support({evaluator, *each.frame}, input.plane, input.supports); });
    supports.resize(input.supports.size(), each.frame);
  }
  for (const Value& each : blocks_of(evaluator, "shell")) {
    geometry.shell_numbers[each.frame] = geometry.shells.size();
    geometry.shells.push_back(each.frame);
    attempts.run([&] { input.surfaces.push_back(read_shell({evaluator, *each.frame})); });
  }
  if (!geometry.shells.empty() && input.plane != model::Plane::none)
    attempts.add(settings.error("plane", "a model with shells is analysed in 3D", "leave out `plane`"));
  for (const Value& each : blocks_of(evaluator, "line_support")) {
    attempts.run([&] { read_line_support({evaluator, *each.frame}, input.line_supports); });
    geometry.line_supports.resize(input.line_supports.size(), each.frame);
  }
  if (!geometry.shells.empty() && evaluator.program().library_kind("diaphragm") != nullptr) {
    for (const Value& each : blocks_of(evaluator, "diaphragm"))
      attempts.run([&] { model::add_level(input, Block(evaluator, *each.frame).number("level")); });
  }
  attempts.finish();
  geometry.built = model::build_structure(input);
  report_mesh(evaluator, geometry, attempts);
  attempts.finish();
  for (const model::BuildProblem& problem : geometry.built.problems)
    attempts.add(explain(problem, geometry, supports, evaluator));
  for (std::size_t i = 0; i < geometry.built.declared.size(); ++i) {
    if (input.nodes[i].mass > 0 && !geometry.built.declared[i]) {
      attempts.add(
          Block(evaluator, *geometry.nodes[i])
              .error("mass", fmt::format("no member reaches node `{}`, which has a mass", input.nodes[i].name)));
    }
  }
  attempts.finish();
  return geometry;
}

}  // namespace structlang::bridge
