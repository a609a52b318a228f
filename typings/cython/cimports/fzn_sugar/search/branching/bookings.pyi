from fzn_sugar.search.branching.bookings import Bookings as Bookings
