"""Pass 6 with a classic mistake: a routine returns without removing its arguments."""

from pass6_select import Encoder


class Careless(Encoder):
    def on_end_body(self) -> None:
        self.arguments[-1] = 0
        super().on_end_body()


if __name__ == "__main__":
    Careless.main()
