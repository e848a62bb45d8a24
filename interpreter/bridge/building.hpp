#pragma once

#include <future>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "analysis/solver.hpp"
#include "base/parallel.hpp"
#include "bridge/loading.hpp"
#include "stability/buckling_lengths.hpp"
#include "stability/compression.hpp"
#include "stability/deflection_spans.hpp"
#include "stability/sway_factor.hpp"

namespace structlang::bridge {

/// The answers for a list of combinations, in its order.
struct Responses {
  std::vector<analysis::Response> each;
  std::optional<stability::Compression> compression;
};

/// A buckling analysis, which goes on beside other work.
template <class Result>
struct Search {
  std::optional<Result> found;
  std::shared_future<void> done;

  /// From any thread. Throws what the search threw.
  void wait() const { Background::await(std::shared_future<void>(done)); }
};

using SwaySearch = Search<stability::SwayFactor>;

/// Thrown in place of waiting for buckling lengths; see `Building::impatient`.
struct StillSearching {};

/// A mode of vibration, to no scale.
struct ModeShape {
  double period = 0;
  std::vector<model::Vec3> moves;  ///< by node
};

/// The structure that a file describes. Each part is built or solved when it is first needed.
class Building {
 public:
  /// Gives the evaluator the library functions that need a structure.
  explicit Building(eval::Evaluator& evaluator);
  Building(const Building&) = delete;
  Building& operator=(const Building&) = delete;

  /// The library values that it reads.
  static std::vector<std::string> roots() { return {"analysis"}; }

  [[nodiscard]] eval::Evaluator& evaluator() const { return evaluator_; }
  const Geometry& geometry();
  Loading& loading();
  analysis::Solver& solver();
  analysis::Combination terms(const eval::Combination& combination);
  const analysis::Response& response(const Value& combination);
  Responses& responses(const Value& combinations);
  /// Whatever order the file asks for.
  Responses& first_order_responses(const Value& combinations);
  /// The envelope over the responses.
  const stability::Compression& compression(Responses& responses);
  const stability::Restraints& restraints(bool every_joint_holds);
  /// Without the supports that lift in any of the responses.
  stability::Restraints restraints_under(const Responses& responses, bool every_joint_holds);
  const stability::BucklingLengths& lengths(Responses& responses, bool every_joint_holds, const Frame& call);
  const SwaySearch& sway_search(const Value& combinations, double enough);
  const stability::DeflectionSpans& spans();
  /// Makes a load case stand for a pattern of cracks.
  void add_cracks(const Frame& load_case, std::vector<model::Crack> cracks);
  /// None for any other load case.
  [[nodiscard]] std::span<const model::Crack> cracks(const Frame& load_case) const;

  /// Builds the structure and its loads, and solves the declared combinations, to report what is wrong with them.
  void validate();

  /// Ends the work on other threads.
  void stop_searches() { background_.stop(); }

  /// Runs a step of the solver, and turns its errors into failures at the user's lines.
  void solving(const eval::Combination* combination, const std::function<void()>& step);

  /// A call for buckling lengths from this frame, or from a function that it calls, only starts their search.
  const Frame* impatient = nullptr;

  /// The first modes that the run has found, for the report: those of its earthquake if it has one.
  std::vector<ModeShape> mode_shapes;
  static constexpr std::size_t most_mode_shapes = 4;

 private:
  using Key = std::vector<std::pair<std::size_t, double>>;
  Responses& solve_all(const Value& combinations, analysis::Order order);
  [[nodiscard]] Span place_of_node(std::size_t node);

  eval::Evaluator& evaluator_;
  Lazy<Geometry> geometry_;
  Lazy<Loading> loading_;
  Lazy<analysis::Solver> solver_;
  Lazy<stability::DeflectionSpans> spans_;
  std::map<const Frame*, std::size_t> cases_;
  std::map<const Frame*, std::vector<model::Crack>> cracks_;
  std::map<analysis::Order, std::map<Key, analysis::Response>> solved_;
  std::map<analysis::Order, std::map<std::vector<Key>, Lazy<Responses>>> lists_;
  /// Saves working out the keys of a list that was seen before. The value keeps its address taken.
  std::map<const void*, std::pair<Value, Responses*>> seen_;
  std::map<bool, stability::Restraints> restraints_;
  std::map<std::pair<const Responses*, double>, SwaySearch> sway_searches_;
  std::map<std::pair<const Responses*, bool>, Search<stability::BucklingLengths>> length_searches_;
  /// Last, so that the searches end before anything that they use is destroyed.
  Background background_;
};

class Earthquakes;

void define_shapes(eval::Evaluator& evaluator);
void define_meshes(Building& building);
void define_results(Building& building);
void define_buckling(Building& building);
void define_seismic_results(Building& building, const std::shared_ptr<Earthquakes>& quakes);
void define_shell_results(Building& building, const std::shared_ptr<Earthquakes>& quakes);
void define_stations(Building& building, const std::shared_ptr<Earthquakes>& quakes);
void define_segments(Building& building, const std::shared_ptr<Earthquakes>& quakes);
void define_movements(Building& building);
void define_joints(Building& building, const std::shared_ptr<Earthquakes>& quakes);
void define_energy(eval::Evaluator& evaluator);

}  // namespace structlang::bridge
