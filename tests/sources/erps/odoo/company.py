"""A synthetic company, entered through Odoo itself. Odoo's own Python runs this file.

    company.py DATABASE enter          enters it, and prints Odoo's own figures as JSON
    company.py DATABASE import FILE    imports draft orders, and prints all drafts as JSON
    company.py DATABASE move FILE      the same for transfers

The options that follow `--` are Odoo's. Each product is one situation, named by its reference.
"""

import json
import sys
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

from freezegun import freeze_time
from odoo import SUPERUSER_ID, Command, api
from odoo.modules.registry import Registry
from odoo.tools import config

MORNING = datetime(2026, 3, 2, 15)


def day(number):
    return MORNING + timedelta(days=number)


class Company:
    def __init__(self, env):
        self.env = env
        self.main = env.ref("stock.warehouse0")
        self.customers = env.ref("stock.stock_location_customers")
        self.vendors = env.ref("stock.stock_location_suppliers")

    @contextmanager
    def on(self, number):
        """Records made inside bear that day's date."""
        with freeze_time(day(number)):
            self.env.cr._now = day(number)
            yield
            self.env.flush_all()

    def new(self, model, **values):
        return self.env[model].create(values)

    def product(self, code, *prices, **values):
        lines = [{"partner_id": self.roy.id, "delay": 10, "price": 10} | p for p in prices or [{}]]
        sellers = [Command.create(line) for line in lines]
        values = {"name": code, "is_storable": True, "standard_price": 10} | values
        return self.new("product.product", default_code=code, seller_ids=sellers, **values)

    def finish(self, picking, quantity=None, backorder=True):
        for move in picking.move_ids.filtered(lambda move: move.state != "cancel"):
            move.write({"quantity": quantity or move.product_uom_qty, "picked": True})
        picking.with_context(cancel_backorder=not backorder)._action_done()
        return picking

    def move(self, product, quantity, origin, target, kind, due=None):
        ends = {"location_id": origin.id, "location_dest_id": target.id}
        line = {"product_id": product.id, "product_uom_qty": quantity, **ends}
        pickings = self.env["stock.picking"].with_company(kind.company_id)
        moves = [Command.create(line)]
        picking = pickings.create({"picking_type_id": kind.id, "move_ids": moves, **ends})
        picking.action_confirm()
        if due is not None:
            picking.scheduled_date = day(due)
        return picking

    def stock(self, product, quantity, warehouse=None):
        shelf = (warehouse or self.main).lot_stock_id
        quants = self.env["stock.quant"].with_company(shelf.company_id)
        count = {"product_id": product.id, "location_id": shelf.id, "inventory_quantity": quantity}
        quants.with_context(inventory_mode=True).create(count).action_apply_inventory()

    def sell_weekly(self, product, quantity, left=0, warehouse=None):
        warehouse, weeks = warehouse or self.main, range(-57, 0, 7)
        with self.on(-60):
            self.stock(product, quantity * len(weeks) + left, warehouse)
        for number in weeks:
            with self.on(number):
                ends = warehouse.lot_stock_id, self.customers, warehouse.out_type_id
                self.finish(self.move(product, quantity, *ends))

    def buy(self, *lines, vendor=None, warehouse=None, confirm=True):
        order = self.new(
            "purchase.order",
            partner_id=(vendor or self.roy).id,
            picking_type_id=(warehouse or self.main).in_type_id.id,
            order_line=[Command.create({"product_id": p.id, "product_qty": q}) for p, q in lines],
        )
        if confirm:
            order.button_confirm()
        return order

    def sell(self, product, quantity, due, warehouse=None):
        order = self.new(
            "sale.order",
            partner_id=self.customer.id,
            warehouse_id=(warehouse or self.main).id,
            commitment_date=day(due),
            order_line=[Command.create({"product_id": product.id, "product_uom_qty": quantity})],
        )
        order.action_confirm()
        return order

    def send_back(self, picking, quantity):
        wizard = self.new("stock.return.picking", picking_id=picking.id)
        wizard.product_return_moves.quantity = quantity
        return wizard._create_return()

    def recipe(self, product, part, quantity, **values):
        line = Command.create({"product_id": part.id, "product_qty": quantity})
        template = product.product_tmpl_id.id
        return self.new("mrp.bom", product_tmpl_id=template, bom_line_ids=[line], **values)

    def enter(self):
        with self.on(-200):
            self.roy = self.new("res.partner", name="Roy Parts", is_company=True)
            self.customer = self.new("res.partner", name="A customer")
            self.sister = self.new("res.company", name="Sister")
            houses = self.env["stock.warehouse"]
            self.twin = houses.search([("company_id", "=", self.sister.id)]) or houses.create(
                {"name": "Twin", "code": "TWIN", "company_id": self.sister.id}
            )
            self.twin.code = self.main.code
            hub = [Command.link(self.main.id)]
            self.shop = self.new("stock.warehouse", name="Shop", code="SHOP", resupply_wh_ids=hub)
            steps = {"reception_steps": "three_steps", "delivery_steps": "pick_pack_ship"}
            self.steps = self.new("stock.warehouse", name="Steps", code="STEPS", **steps)
        for enter in (self.supply, self.prices, self.catalogue, self.owed, self.network):
            enter()

    def supply(self):
        with self.on(-6):
            made, maker = self.product("SUBCONTRACTED"), [Command.link(self.roy.id)]
            self.recipe(made, self.product("BLANK"), 1, type="subcontract", subcontractor_ids=maker)
            self.buy((made, 200))
            self.buy((self.product("SISTER"), 150), vendor=self.sister.partner_id)
            kit = self.product("KIT", is_storable=False)
            self.recipe(kit, self.product("IN-KIT"), 3, type="phantom")
            self.buy((kit, 60))
            came = self.finish(self.buy((self.product("REPLACED"), 100)).picking_ids)
            self.send_back(self.finish(self.send_back(came, 30)), 30)
            ends = self.vendors, self.main.lot_stock_id, self.main.in_type_id
            self.move(self.product("NO-ORDER"), 80, *ends, due=4)
            halved = self.product("CANCELLED-LINE")
            order = self.buy((halved, 100), (halved, 10), confirm=False)
            order.order_line[1].date_planned = day(20)
            order.button_confirm()
            order.order_line[0].move_ids._action_cancel()
            self.finish(self.buy((self.product("PART-RECEIVED"), 100)).picking_ids, 40)
            self.finish(self.buy((self.product("SHORT"), 100)).picking_ids, 40, backorder=False)
            self.buy((self.product("CANCELLED"), 100)).button_cancel()
            staged = self.product("STAGED")
            self.finish(self.buy((staged, 70), warehouse=self.steps).picking_ids)
            self.buy((staged, 25), warehouse=self.steps)
            self.finish(self.sell(staged, 5, -1, self.steps).picking_ids)
            self.sell(staged, 8, 5, self.steps)

    def prices(self):
        with self.on(-200):
            dozen = {"product_uom_id": self.env.ref("uom.product_uom_dozen").id, "price": 24}
            by_dozen = self.product("BY-DOZEN", dozen | {"company_id": False}, standard_price=2)
            broken = self.product("PRICE-BREAK", {}, {"min_qty": 100, "price": 6})
            twice = self.product("TWO-PRICES", {"price": 10}, {"price": 8})
            weber = self.new("res.partner", name="Weber", is_company=True)
            contact = self.new("res.partner", name="Anna", parent_id=weber.id)
            slow = self.product("BY-CONTACT")
            slow.seller_ids.unlink()
        for number in range(-190, -40, 25):
            with self.on(number):
                order = self.buy((slow, 10), vendor=contact)
            with self.on(number + 30):
                self.finish(order.picking_ids)
                self.finish(
                    self.move(
                        slow, 10, self.main.lot_stock_id, self.customers, self.main.out_type_id
                    )
                )
        self.sell_weekly(by_dozen, 20)
        self.sell_weekly(broken, 80)
        self.sell_weekly(twice, 5)
        self.sell_weekly(by_dozen, 10, warehouse=self.twin)

    def catalogue(self):
        with self.on(-200):
            old, shut = self.product("REISSUED"), self.product("SHUT")
            route = self.env.ref("stock.route_warehouse0_mto")
            route.active = True
            to_order = self.product("TO-ORDER", route_ids=[Command.link(route.id)])
            closed = self.new("stock.warehouse", name="Closed", code="OLD")
        self.sell_weekly(old, 10)
        self.sell_weekly(to_order, 10)
        self.sell_weekly(shut, 10, warehouse=closed)
        with self.on(-1):
            old.action_archive()
            self.sell(self.product("REISSUED"), 40, -1)
            closed.action_archive()

    def owed(self):
        with self.on(-2):
            self.sell(self.product("BOOKED"), 500, 3)
            assembly = self.product("ASSEMBLY", purchase_ok=False)
            recipe = self.recipe(assembly, self.product("COMPONENT"), 4)
            batch = {"product_id": assembly.id, "bom_id": recipe.id, "date_start": day(5)}
            self.new("mrp.production", product_qty=25, **batch).action_confirm()

    def network(self):
        with self.on(-3):
            product, route = self.product("IN-TRANSIT"), self.shop.resupply_route_ids
            self.stock(product, 500)
            need = {"product_id": product.id, "product_min_qty": 260, "product_max_qty": 260}
            place = {"warehouse_id": self.shop.id, "location_id": self.shop.lot_stock_id.id}
            rule = self.new("stock.warehouse.orderpoint", route_id=route.id, **need, **place)
            rule._procure_orderpoint_confirm(company_id=self.env.company)
            sent = [("product_id", "=", product.id), ("location_dest_id.usage", "=", "transit")]
            self.finish(self.env["stock.move"].search(sent).picking_id, 200)
            ends = self.main.lot_stock_id, self.steps.lot_stock_id, self.main.int_type_id
            self.finish(self.move(product, 15, *ends))

        with self.on(-200):
            retailed = self.product("RETAILED")
        self.sell_weekly(retailed, 70, warehouse=self.shop)
        with self.on(-1):
            self.stock(retailed, 150)

    def figures(self):
        """Odoo's on hand, incoming and outgoing, by product and warehouse."""
        products = self.env["product.product"].search([("is_storable", "=", True)])
        return [
            {
                "product": str(product.id),
                "operation": str(warehouse.in_type_id.id),
                "on_hand": product.qty_available,
                "incoming": product.incoming_qty,
                "outgoing": product.outgoing_qty,
            }
            for warehouse in self.env["stock.warehouse"].search([])
            for product in products.filtered("purchase_ok").with_context(warehouse_id=warehouse.id)
        ]

    def _import(self, path, model):
        """As the Import button does, down to matching the file's headers with fields."""
        options = {"has_headers": True, "quoting": '"', "separator": ","}
        file = {"file": Path(path).read_bytes(), "file_type": "text/csv", "file_name": "plan.csv"}
        with self.on(0):
            wizard = self.new("base_import.import", res_model=model, **file)
            preview = wizard.parse_preview(options)
            headers = preview["headers"]
            fields = ["/".join(preview["matches"][at]) for at in range(len(headers))]
            outcome = wizard.execute_import(fields, headers, preview["options"])
            assert outcome["ids"] and not outcome["messages"], outcome

    def load_transfers(self, path):
        self._import(path, "stock.picking")
        return [
            {
                "state": move.state,
                "item_id": move.product_id.default_code,
                "source": move.location_id.warehouse_id.code,
                "target": move.location_dest_id.warehouse_id.code,
                "quantity": move.product_qty,
            }
            for move in self.env["stock.move"].search([("picking_id.origin", "like", "Plan of")])
        ]

    def load(self, path):
        self._import(path, "purchase.order")
        drafts = self.env["purchase.order.line"].search([("order_id.origin", "like", "Plan of")])
        return [
            {
                "order": line.order_id.name,
                "state": line.state,
                "item_id": line.product_id.default_code,
                "quantity": line.product_uom_qty,
                "value": line.price_subtotal,
                "due_on": str(line.date_planned.date()),
            }
            for line in drafts
        ]


if __name__ == "__main__":
    split = sys.argv.index("--")
    database, command, *arguments = sys.argv[1:split]
    config.parse_config(sys.argv[split + 1 :])
    with Registry(database).cursor() as cursor:
        company = Company(api.Environment(cursor, SUPERUSER_ID, {"tracking_disable": True}))
        if command == "enter":
            company.enter()
            company.env.invalidate_all()
        answers = {"enter": company.figures, "import": company.load, "move": company.load_transfers}
        print(json.dumps(answers[command](*arguments)))
