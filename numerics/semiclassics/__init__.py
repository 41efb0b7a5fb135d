"""What real quadratures give: actions, periods, and the levels that follow from them."""
