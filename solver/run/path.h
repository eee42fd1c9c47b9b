// The straight path of the params from their defaults to their settings, which has length 1, in moves that
// are as long as what follows them allows.
#pragma once

namespace gcs::run {

class Path {
 public:
  /// It goes from `start` to `end`, and gives up at moves below `shortest`.
  Path(double start, double end, double first_move, double shortest)
      : end_(end), shortest_(shortest), reached_(start), move_(first_move) {}

  bool goes_on() const;
  bool has_ended() const { return reached_ == end_; }
  double reached() const { return reached_; }
  /// Where the move that is to be tried ends, and its length over the last one's.
  double next() const;
  double stride() const { return (next() - reached_) / last_move_; }

  /// Shortens the move if it turns an angle by too many degrees, and returns whether it did.
  bool limit_turn(double degrees);
  /// Takes the move if its strain is 1 at most, and returns whether it did. Either way, sizes the next.
  bool take(double strain);

 private:
  double end_;
  double shortest_;
  double reached_;
  double move_;
  double last_move_ = 1;
  bool wary_ = false;  ///< Whether the last try failed.
  int effort_ = 0;
};

}  // namespace gcs::run
