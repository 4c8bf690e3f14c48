"""What can be bought and what it carries: parts, rates, signals and channels. It knows no network."""
