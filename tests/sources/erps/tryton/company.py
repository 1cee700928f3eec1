"""A synthetic company, entered through Tryton itself. Tryton's own Python runs this file.

`company.py DATABASE_URL` prints Tryton's own figures as JSON. Days count from today, because
Tryton's forecast does. Each product is one situation, named by its code.
"""

import json
import sys
from datetime import date, timedelta
from decimal import Decimal

from proteus import Model, config

connection = config.set_trytond(sys.argv[1])
connection.skip_warning = True

from trytond.modules.account.tests.tools import create_chart, get_accounts  # noqa: E402
from trytond.modules.company.tests.tools import create_company, get_company  # noqa: E402


def day(number):
    return date.today() + timedelta(days=number)


def new(model, **values):
    record = Model.get(model)(**values)
    record.save()
    return record


def one(model, **values):
    return Model.get(model).find([(name, "=", value) for name, value in values.items()])[0]


create_company()
create_chart()
company, accounts = get_company(), get_accounts()
books = {f"account_{name}": accounts[name] for name in ("expense", "revenue")}
category = new("product.category", name="Parts", accounting=True, **books)
roy, customer = new("party.party", name="Roy Parts"), new("party.party", name="A customer")
unit, main = one("product.uom", name="Unit"), one("stock.location", code="WH")
dozen = new("product.uom", name="Dozen", symbol="dz", category=unit.category, factor=12.0)
(shop,) = main.duplicate({"code": "SHOP", "name": "Shop"})
new("stock.location.lead_time", warehouse_from=main, warehouse_to=shop, lead_time=timedelta(2))
vendors, customers = one("stock.location", code="SUP"), one("stock.location", code="CUS")
lost = one("stock.location", type="lost_found")


def product(code, prices=((0, 10),), purchase_unit=unit):
    kind = {"type": "goods", "purchasable": True, "salable": True, "account_category": category}
    template = Model.get("product.template")(name=code, code=code, default_uom=unit, **kind)
    template.purchase_uom, template.list_price = purchase_unit, Decimal(20)
    offer = template.product_suppliers.new(party=roy, lead_time=timedelta(10))
    for quantity, price in prices:
        offer.prices.new(quantity=quantity, unit_price=Decimal(price))
    template.save()
    return template.products[0]


def move(item, quantity, origin, target, number, done=True):
    entry = Model.get("stock.move")(product=item, from_location=origin, to_location=target)
    entry.quantity, entry.planned_date = quantity, day(number)
    if entry.unit_price_required:
        entry.unit_price, entry.currency = Decimal(10), company.currency
    entry.save()
    if done:
        entry.effective_date = day(number)
        entry.click("do")


def order(model, party, lines, clicks=("quote", "confirm"), **values):
    record = Model.get(model)(party=party, warehouse=main, invoice_method="manual", **values)
    for item, quantity in lines:
        record.lines.new(product=item, quantity=quantity).unit_price = Decimal(10)
    record.save()
    for click in clicks:
        record.click(click)
    return record


def buy(*lines, **values):
    return order("purchase.purchase", roy, lines, purchase_date=day(-6), **values)


def sell(item, quantity, due):
    return order(
        "sale.sale", customer, [(item, quantity)], sale_date=day(-5), shipping_date=day(due)
    )


def receive(purchase, quantity):
    shipment = Model.get("stock.shipment.in")(supplier=roy, warehouse=main, effective_date=day(-2))
    shipment.incoming_moves.append(Model.get("stock.move")(purchase.moves[0].id))
    shipment.incoming_moves[0].quantity = quantity
    shipment.click("receive")
    shipment.click("do")


def deliver(lines, number):
    shipment = Model.get("stock.shipment.out")(customer=customer, warehouse=main)
    shipment.planned_date = shipment.effective_date = day(number)
    ends = {"from_location": main.output_location, "to_location": customers}
    for item, quantity in lines:
        line = shipment.outgoing_moves.new(product=item, quantity=quantity, **ends)
        line.unit_price, line.currency = Decimal(20), company.currency
    for click in ("wait", "assign_force", "pick", "pack", "do"):
        shipment.click(click)


def transfer(item, quantity, *clicks):
    ends = {"from_location": main.storage_location, "to_location": shop.storage_location}
    shipment = Model.get("stock.shipment.internal")(planned_date=day(3), **ends)
    shipment.moves.new(product=item, quantity=quantity, **ends)
    for click in clicks:
        shipment.click(click)


receive(buy((product("PART-RECEIVED"), 100)), 40)
halved = product("CANCELLED-LINE")
max(buy((halved, 100), (halved, 10)).moves, key=lambda move: move.quantity).click("cancel")
buy((product("QUOTATION"), 35), clicks=["quote"])
buy((product("CANCELLED"), 100), clicks=["cancel"])
move(product("NO-ORDER"), 80, vendors, main.input_location, 4, done=False)
sell(product("BOOKED"), 500, 4)
sell(product("OWED"), 40, -2)

by_dozen = product("BY-DOZEN", [(0, 24)], dozen)
buy((by_dozen, 1))
broken = product("PRICE-BREAK", [(0, 10), (100, 6)])
weekly = (by_dozen, 20), (broken, 80)
for item, quantity in weekly:
    move(item, 5 * quantity, lost, main.storage_location, -40)
for number in range(-29, 0, 7):
    deliver(weekly, number)

sent = product("IN-TRANSIT")
move(sent, 500, lost, main.storage_location, -9)
transfer(sent, 15, "wait", "assign_force", "pack", "ship", "do")
transfer(sent, 200, "wait", "assign_force", "pack", "ship")
transfer(sent, 60, "wait")

figures = []
for warehouse in (main, shop):
    with connection.set_context(locations=[warehouse.id], stock_date_end=day(1)):
        on_hand = {item.code: item.quantity for item in Model.get("product.product").find([])}
    with connection.set_context(locations=[warehouse.id], stock_date_end=date.max):
        figures += [
            {
                "item_id": item.code,
                "location_id": warehouse.code,
                "on_hand": on_hand[item.code],
                "forecast": item.forecast_quantity,
            }
            for item in Model.get("product.product").find([])
        ]
print(json.dumps(figures))
