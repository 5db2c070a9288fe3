"""What planners call tables and columns, in English, German, French, Spanish and Chinese.

Names are separated by commas. Case, accents, spaces and punctuation do not count.
"""

TABLES = {
    "depots": "depot, warehouses, warehouse, yard, yards, dc, hub, hubs, bases, Lager, Standorte, "
    "entrepôt, entrepôts, almacén, almacenes, depósito, depósitos, 仓库, 车场, 配送中心",
    "vehicles": "vehicle, fleet, trucks, vehicle types, truck, vans, lorries, Fahrzeuge, Fuhrpark, "
    "Flotte, LKW, véhicules, camions, vehículos, flota, camiones, 车辆, 车队, 车型",
    "orders": "order, deliveries, shipments, jobs, Aufträge, Auftraege, Bestellungen, Lieferungen, "
    "Sendungen, commandes, livraisons, pedidos, entregas, 订单, 配送",
    "customers": "customer, clients, drops, stores, shops, Kunden, clientes, 客户, 门店",
    "items": "order lines, lines, goods, Positionen, Artikel, articles, artículos, 货物, 订单明细",
    "settings": "setting, options, parameters, rules, Einstellungen, paramètres, ajustes, "
    "parámetros, configuración, 设置, 参数",
    "distances": "distance, distance matrix, Entfernungen, Distanzen, distancias, 距离, 距离矩阵",
    "durations": "duration, duration matrix, times, travel times, travel time, time matrix, "
    "drive times, driving times, Fahrzeiten, durées, temps de trajet, tiempos, 行驶时间, 时间矩阵",
    "columns": "Spalten, colonnes, columnas",
    "stops": "routes, route",
    "loads": "load, load lists",
    "summary": "",
    "unserved": "",
}

POSITION = {
    "x": "x coord, x pos, X-Koordinate, Rechtswert, coordonnée x, coordenada x, x坐标, 横坐标",
    "y": "y coord, y pos, Y-Koordinate, Hochwert, coordonnée y, coordenada y, y坐标, 纵坐标",
    "lat": "gps lat, Breitengrad, geografische Breite, latitud, 纬度",
    "lon": "gps lon, gps long, Längengrad, Laengengrad, geografische Länge, 经度",
    "position": "gps, coordinates, coords, gps coordinates, lat lon, lat long, lat lng, location, "
    "latitude longitude, Koordinaten, coordonnées, coordenadas, 坐标",
}
_FROM = (
    "opens, opening, opening time, open time, open from, opens at, start time, time from, "
    "earliest time, von, ab, Beginn, geöffnet von, geöffnet ab, Öffnung, öffnet, de, début, "
    "ouverture, heure d'ouverture, heure de début, heure début, desde, inicio, apertura, abre, "
    "hora inicio, hora de inicio, hora de apertura, 开始, 开始时间, 开门时间, 开放时间"
)
_TO = (
    "closes, closing, closing time, close time, open until, open to, closes at, end time, time to, "
    "till, latest time, bis, Ende, geöffnet bis, Schließung, schließt, à, fin, fermeture, "
    "heure de fermeture, heure de fin, heure fin, hasta, cierre, cierra, hora fin, hora de fin, "
    "hora de cierre, 结束, 结束时间, 关门时间, 关闭时间"
)
_HOURS = (
    "hours, opening hours, open hours, opening times, business hours, Öffnungszeiten, "
    "Öffnungszeit, horaires, heures d'ouverture, horario, 营业时间"
)
_LENGTH = "Länge, Laenge, longueur, largo, 长, 长度"
_WIDTH = "breadth, Breite, largeur, ancho, anchura, 宽, 宽度"
_SIZES = "dimensions, dims, size, l x w, l x w x h, Maße, Abmessungen, dimensiones, medidas, 尺寸"
_NAME = "name, Bezeichnung, nom, nombre, 名称"

DEPOTS = POSITION | {
    "id": f"{_NAME}, depot code, warehouse name, yard, site, dc, hub, base, Lager, Standort, "
    "entrepôt, almacén, depósito, 仓库, 仓库名称, 车场, 配送中心, code, 编号, location",
    "open": _FROM,
    "close": _TO,
    "window": f"{_HOURS}, window, time window",
}
PLATES = (
    "reg, reg no, registration, registration number, plate, number plate, licence plate, "
    "license plate, vehicle reg, Kennzeichen, immatriculation, matrícula, placa, 车牌, 车牌号"
)
VEHICLES = {
    "id": f"{PLATES}, truck type, truck id, vehicle name, van, lorry, Fahrzeug, Fahrzeugtyp, Typ, "
    f"LKW, véhicule, type de véhicule, camion, vehículo, tipo de vehículo, tipo, 车型, 车辆, "
    f"车辆类型, {_NAME}, model, code, 编号",
    "depot": "depot name, based at, home base, start depot, yard, dc, Lager, Standort, entrepôt, "
    "almacén, depósito, 仓库, 所属仓库, 车场",
    "count": "number available, qty available, how many, vehicles, no of vehicles, trucks, units, "
    "number of trucks, no of trucks, fleet size, Anzahl, verfügbar, nombre, quantité, "
    "nombre de véhicules, cantidad, número de vehículos, unidades, 数量, 车辆数, 台数",
    "max_weight": "weight capacity, load capacity, max capacity, maximum load, maximum payload, "
    "payload capacity, carrying capacity, load limit, max kg, Nutzlast, max Nutzlast, Zuladung, "
    "Kapazität, max Gewicht, Traglast, charge utile, capacité, poids max, charge max, carga útil, "
    "capacidad, carga máxima, peso máximo, 载重, 载重量, 最大载重, 额定载重",
    "length": f"{_LENGTH}, longitud, load length, bed length, box length, body length, "
    "deck length, cargo length, internal length, inside length, trailer length, loading length, "
    "Ladelänge, Ladefläche Länge, Innenlänge, longueur utile, largo útil, 车长, 车厢长, 车厢长度",
    "width": f"{_WIDTH}, load width, bed width, box width, body width, deck width, cargo width, "
    "internal width, inside width, trailer width, loading width, Ladebreite, Ladefläche Breite, "
    "Innenbreite, largeur utile, ancho útil, 车宽, 车厢宽, 车厢宽度",
    "sizes": f"{_SIZES}, floor, floor size, load space, Ladefläche, 车厢尺寸",
    "max_distance": "max range, max km, max miles, Reichweite, max Strecke, autonomie, "
    "distance max, autonomía, distancia máxima, 最大里程, 续航",
    "max_duration": "max shift, shift duration, shift hours, max hours, working hours, "
    "working time, max working time, max route time, max route duration, Schicht, Schichtdauer, "
    "Schichtlänge, Arbeitszeit, max Dauer, durée max, durée maximale, jornada, duración máxima, "
    "最长工作时间, 工作时长",
    "speed": "avg speed, average speed, Geschwindigkeit, vitesse, velocidad, 速度, 车速",
    "fixed_cost": "fixed costs, fix cost, fixed, fixed charge, fixed fee, daily cost, daily rate, "
    "day rate, standing cost, cost per vehicle, cost per use, fixed cost per day, "
    "fixed cost per route, Fixkosten, fixe Kosten, Fixkosten pro Tag, Tagessatz, Tagespauschale, "
    "Einsatzkosten, coût fixe, coûts fixes, frais fixes, forfait journalier, coste fijo, "
    "costo fijo, costes fijos, costos fijos, 固定成本, 固定费用, 出车费, 发车成本",
    "distance_cost": "cost per distance, unit distance cost, cost per unit distance, "
    "distance rate, variable cost, running cost, km cost, km rate, mileage rate, mileage cost, "
    "per km, per mile, Kilometerkosten, Kilometersatz, km Kosten, km Satz, variable Kosten, "
    "coût kilométrique, coût au km, coût variable, coste variable, costo variable, 每公里成本, "
    "每公里费用, 每公里运费, 公里成本, 单位距离成本, 可变成本",
    "open": f"{_FROM}, start, from, available from, earliest start, earliest departure, "
    "start of shift, work start, on duty, Schichtbeginn, Schichtanfang, Schicht von, "
    "Arbeitsbeginn, verfügbar ab, début de service, prise de service, début de poste, "
    "disponible de, inicio de turno, inicio turno, inicio de jornada, disponible desde, "
    "班次开始, 上班时间, 最早出发时间",
    "close": f"{_TO}, end, to, until, finish, finish time, available to, available until, "
    "latest return, latest end, back by, return by, end of shift, work end, off duty, "
    "Schichtende, Schicht bis, Arbeitsende, verfügbar bis, fin de service, fin de poste, "
    "disponible jusqu'à, fin de turno, fin turno, fin de jornada, disponible hasta, 班次结束, "
    "下班时间, 最晚返回时间",
    "window": f"{_HOURS}, time window, shift window, shift times, shift time, availability, "
    "Schichtzeit, Schichtzeiten, Einsatzzeit, poste, turno, 班次, 工作时间",
    "returns": "return, return to depot, returns to depot, return to base, returns to base, "
    "back to depot, round trip, Rückkehr, Rückkehr zum Depot, Rückkehr zum Lager, Rückfahrt, "
    "retour, retour au dépôt, retour dépôt, regresa, regreso, retorno, regresa al depósito, "
    "vuelve al almacén, 返回, 是否返回, 返回仓库, 返回车场",
    "open_route": "open routes, open ended, one way, no return, offene Tour, ohne Rückkehr, "
    "tournée ouverte, sans retour, ruta abierta, sin retorno, 开放路线, 不返回",
}
RATE_UNITS = {
    "km": "km cost, km rate, Kilometerkosten, Kilometersatz, km Kosten, km Satz, "
    "coût kilométrique, 每公里成本, 每公里费用, 每公里运费, 公里成本",
    "mi": "mileage rate, mileage cost",
}
"""Names of a distance cost that hold its unit."""

RESTRICTIONS = (
    "access, site access, restriction, restrictions, access restriction, access restrictions, "
    "vehicle restriction, vehicle restrictions, Zufahrt, Fahrzeugbeschränkung, accès, acceso, "
    "restricción, restricciones, 车型限制, 车辆限制"
)
"""Headers under which `none` means any vehicle."""

CUSTOMER_CODES = (
    "customer code, customer ref, cust no, cust id, client id, client no, client code, account, "
    "account no, account number, store no, store id, store number, Kundennummer, Kundennr, Kd-Nr, "
    "code client, n° client, no client, numéro client, código cliente, código de cliente, "
    "id cliente, 客户编号, 客户编码, 客户代码"
)
_CUSTOMER_NAMES = (
    "customer name, customer, client, consignee, client name, store, store name, shop, company, "
    "recipient, ship to, site, Kunde, Kundenname, Empfänger, Firma, nom du client, nom client, "
    "destinataire, cliente, nombre del cliente, nombre cliente, destinatario, 客户, 客户名称, "
    "门店, 收货人, name, nom, 名称"
)
PHONES = "phone, tel, telephone, phone number, mobile, Telefon, téléphone, teléfono, 电话, 联系电话"
WEIGHTS_OF_EITHER = (
    "gross weight, wt, mass, kg, kgs, lbs, Gewicht, Bruttogewicht, Masse, poids, poids brut, peso, "
    "peso bruto, 重量, 毛重"
)
"""Weights that may be those of a piece or of the whole line."""

ORDERS = POSITION | {
    "customer": f"{CUSTOMER_CODES}, {_CUSTOMER_NAMES}, destination, location",
    "name": f"{_CUSTOMER_NAMES}, nombre",
    "order": "order no, order number, order id, order ref, reference, ref, id, stop, stop no, "
    "drop, job, job no, shipment, delivery no, Auftrag, Auftragsnummer, Auftragsnr, commande, "
    "n° commande, pedido, número de pedido, 订单号, 订单编号, 编号",
    "address": "delivery address, address 1, address 2, address line 1, address line 2, street, "
    "postcode, post code, postal code, zip, zip code, town, city, Adresse, Anschrift, Straße, PLZ, "
    "Ort, rue, code postal, ville, dirección, calle, código postal, ciudad, 地址, 收货地址, 城市",
    "note": "notes, comment, comments, remark, remarks, instructions, delivery instructions, "
    "delivery notes, contact, Bemerkung, Bemerkungen, Hinweis, Notiz, remarque, remarques, "
    f"commentaire, nota, notas, observaciones, comentarios, 备注, 联系人, {PHONES}",
    "date": "delivery date, delivery day, day, ship date, drop date, Datum, Lieferdatum, "
    "Liefertag, Tag, date de livraison, date livraison, jour, fecha, fecha de entrega, "
    "fecha entrega, día, 日期, 配送日期, 送货日期",
    "ready": f"{_FROM}, deliver from, delivery from, delivery start, deliver after, not before, "
    "after, earliest arrival, earliest delivery, time window start, time window from, window open, "
    "window opens, slot start, slot from, tw from, Lieferzeit von, Lieferung von, Lieferung ab, "
    "Zeitfenster von, Zeitfenster Beginn, frühestens, au plus tôt, créneau début, début créneau, "
    "entrega desde, ventana inicio, 最早, 最早时间, 最早到达时间, 最早送达时间, 时间窗开始",
    "due": f"{_TO}, deliver to, deliver by, deliver until, deliver before, delivery to, "
    "delivery by, delivery until, delivery end, not after, before, by, due by, due date, "
    "latest arrival, latest delivery, time window end, time window to, window close, "
    "window closes, slot end, slot to, tw to, Lieferzeit bis, Lieferung bis, Zeitfenster bis, "
    "Zeitfenster Ende, spätestens, au plus tard, créneau fin, fin créneau, heure limite, "
    "entrega hasta, ventana fin, hora límite, 最晚, 最晚时间, 最晚到达时间, 最晚送达时间, "
    "截止时间, 时间窗结束",
    "window": f"{_HOURS}, time window, delivery window, delivery time, delivery hours, slot, "
    "time slot, delivery slot, tw, Zeitfenster, Lieferzeit, Lieferfenster, créneau, "
    "créneau horaire, plage horaire, fenêtre horaire, ventana, ventana horaria, franja horaria, "
    "时间窗, 时间窗口, 配送时间, 送货时间",
    "service": "unload time, unloading, unload, offload time, time on site, time at stop, dwell, "
    "dwell time, drop time, stop duration, handling time, duration, Servicezeit, Abladezeit, "
    "Entladezeit, Standzeit, Dauer, temps de service, durée, temps de déchargement, déchargement, "
    "tiempo de servicio, tiempo de descarga, servicio, descarga, 服务时间, 卸货时间, 服务时长",
    "customer_weight": "Bedarf, demande, demanda, 需求, 需求量",
    "item_name": "description, item description, product, product name, goods, sku, article, "
    "Artikel, Bezeichnung, Ware, produit, désignation, producto, artículo, descripción, 货物, "
    "货物名称, 品名, 商品",
    "length": f"{_LENGTH}, pallet length, piece length, Palettenlänge, 货物长度",
    "width": f"{_WIDTH}, pallet width, piece width, Palettenbreite, 货物宽度",
    "sizes": f"{_SIZES}, pallet size, pallet dimensions, footprint, Palettenmaß",
    "quantity": "no of pallets, number of pallets, pallet count, pallet qty, plts, pcs, "
    "number of pieces, packages, Anzahl, Menge, Stück, Stückzahl, Paletten, Anzahl Paletten, "
    "Palettenanzahl, quantité, qté, nombre, palettes, nombre de palettes, nb palettes, colis, "
    "cantidad, unidades, bultos, palés, palets, 数量, 件数, 托盘数, 托盘数量",
    "pallet_type": "pallet, type of pallet, pallet kind, load carrier, packaging, Palettentyp, "
    "Palettenart, Ladungsträger, Lademittel, type de palette, tipo de palé, tipo de palet, "
    "托盘类型",
    "euro_pallets": "epal, eur pallets, euro pallet, Europaletten, "
    "Anzahl Europaletten, palettes Europe, europalets, 欧标托盘",
    "industrial_pallets": "uk pallets, Industriepaletten, Anzahl Industriepaletten",
    "half_pallets": "Halbpaletten, demi-palettes, medios palés",
    "weight": "weight per pallet, pallet weight, weight per unit, weight per item, weight pallet, "
    "weight piece, weight unit, kg per pallet, kg each, Stückgewicht, Einzelgewicht, "
    "Gewicht pro Stück, Gewicht pro Palette, Gewicht je Palette, Palettengewicht, poids unitaire, "
    f"poids par palette, peso unitario, peso por palé, 单重, 单件重量, {WEIGHTS_OF_EITHER}",
    "line_weight": "weight total, order weight, total gross weight, shipment weight, total kg, "
    "Gesamtgewicht, Gewicht gesamt, poids total, peso total, 总重, 总重量",
    "rotatable": "rotation allowed, can turn, drehbar, pivotable, girable, rotable, 可旋转",
    "fragile": "zerbrechlich, frágil, 易碎",
    "prize": "penalty, skip penalty, drop penalty, unserved penalty, penalty if unserved, "
    "penalty if not served, skip cost, cost if unserved, cost if not served, cost if skipped, "
    "non-delivery cost, non-delivery penalty, Prämie, Strafkosten, Kosten bei Nichtlieferung, "
    "pénalité, pénalité de non-livraison, premio, penalización, 未配送罚金, 未服务惩罚, 惩罚成本",
    "vehicles": "vehicle, vehicle type, vehicle types, allowed vehicle, allowed vehicles, "
    "allowed vehicle types, vehicles allowed, permitted vehicles, vehicle access, "
    "vehicle restriction, vehicle restrictions, required vehicle, trucks, truck type, "
    "truck types, allowed trucks, Fahrzeuge, Fahrzeugtyp, Fahrzeugtypen, erlaubte Fahrzeuge, "
    "zulässige Fahrzeuge, Fahrzeugbeschränkung, véhicules, véhicules autorisés, type de véhicule, "
    "types de véhicule, vehículos, vehículos permitidos, tipo de vehículo, tipos de vehículo, "
    "车型, 允许车型, 可用车型, 车型限制, 车辆限制",
}
DEPOT_WORDS = f"depot, {TABLES['depots']}"
WEEKDAYS = (
    "mon, monday, Mo, Montag, lundi, lunes, 周一, 星期一",
    "tue, tues, tuesday, Di, Dienstag, mardi, martes, 周二, 星期二",
    "wed, wednesday, Mi, Mittwoch, mercredi, miércoles, 周三, 星期三",
    "thu, thur, thurs, thursday, Do, Donnerstag, jeudi, jueves, 周四, 星期四",
    "fri, friday, Fr, Freitag, vendredi, viernes, 周五, 星期五",
    "sat, saturday, Sa, Samstag, samedi, sábado, 周六, 星期六",
    "sun, sunday, So, Sonntag, dimanche, domingo, 周日, 星期日",
)
