"""The wind producer's joint chance constraint and its six bounds."""
